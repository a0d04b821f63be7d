//! The results of a batch. Their file is also all that a rerun needs in order to resume.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Write};
use std::path::Path;
use std::time::Duration;

use serde_json::{Value, json};
use weylkit::{Error, Result};

use super::job::Job;

/// The format of a line, and of the keys in it.
const VERSION: u64 = 1;
const LINE_START: &[u8] = b"{\"version\":";

pub enum Outcome {
    /// The JSON that the command wrote.
    Answer(Vec<u8>),
    /// An exit code and a message.
    Failure(u8, String),
}

/// Where results go: a file, or else standard output.
pub struct Journal(Option<File>);

/// How many answers the file holds for each key.
#[derive(Default)]
pub struct Answered(HashMap<String, usize>);

impl Answered {
    /// Uses up one answer for `key`, if there is one.
    pub fn take(&mut self, key: &str) -> bool {
        self.0.get_mut(key).filter(|count| **count > 0).map(|count| *count -= 1).is_some()
    }
}

impl Journal {
    pub fn open(path: Option<&Path>) -> Result<(Journal, Answered)> {
        let mut answered = Answered::default();
        let Some(path) = path else { return Ok((Journal(None), answered)) };
        let name = path.display();
        let failure = |error: io::Error| Error::input(format!("cannot use {name}: {error}"));
        let file =
            File::options().read(true).append(true).create(true).open(path).map_err(failure)?;
        if !file.metadata().map_err(failure)?.is_file() {
            return Ok((Journal(Some(file)), answered));
        }
        if matches!(file.try_lock(), Err(std::fs::TryLockError::WouldBlock)) {
            return Err(Error::input(format!("another batch is writing to {name}")));
        }
        let (mut reader, mut line, mut length) = (BufReader::new(&file), Vec::new(), 0);
        for number in 1.. {
            line.clear();
            if reader.read_until(b'\n', &mut line).map_err(failure)? == 0 {
                break;
            }
            let foreign =
                || Error::input(format!("line {number} of {name} is not a result of weyl batch"));
            if !line.ends_with(b"\n") {
                // The last run was killed while it wrote this line.
                if !line.iter().zip(LINE_START).all(|(a, b)| a == b) {
                    return Err(foreign());
                }
                file.set_len(length).map_err(failure)?;
                break;
            }
            length += line.len() as u64;
            let head = head(&line).ok_or_else(foreign)?;
            match (head["version"].as_u64().ok_or_else(foreign)?, head["key"].as_str()) {
                (VERSION, Some(key)) if head["exit_code"] == 0 => {
                    *answered.0.entry(key.into()).or_default() += 1
                }
                (VERSION, _) => {}
                (other, _) => {
                    let message =
                        format!("{name} has format version {other}, and this weyl reads {VERSION}");
                    return Err(Error::input(message));
                }
            }
        }
        Ok((Journal(Some(file)), answered))
    }

    pub fn record(&mut self, job: &Job, outcome: &Outcome, time: Duration) -> io::Result<()> {
        let mut head = json!({"version": VERSION, "key": job.key, "line": job.line});
        if let Some(id) = &job.id {
            head["id"] = id.clone();
        }
        head["seconds"] = (time.as_millis() as f64 / 1000.0).into();
        let line = match outcome {
            Outcome::Answer(answer) => {
                head["exit_code"] = 0.into();
                let head = head.to_string();
                let open = head.as_bytes().strip_suffix(b"}").expect("an object ends in a brace");
                [open, b",\"result\":", answer.trim_ascii_end(), b"}\n"].concat()
            }
            Outcome::Failure(code, message) => {
                head["exit_code"] = (*code).into();
                head["error"] = message.as_str().into();
                format!("{head}\n").into_bytes()
            }
        };
        match &mut self.0 {
            Some(file) => file.write_all(&line),
            None => crate::Stdout::new().write_all(&line),
        }
    }
}

/// A line without its result, which may be long and hold numbers of any size.
fn head(line: &[u8]) -> Option<Value> {
    const MARK: &str = "\"exit_code\":0,\"result\":";
    let line = std::str::from_utf8(line).ok()?;
    let cut = line.find(MARK).map(|start| format!("{}0}}", &line[..start + MARK.len()]));
    cut.and_then(|head| serde_json::from_str(&head).ok())
        .or_else(|| serde_json::from_str(line).ok())
}
