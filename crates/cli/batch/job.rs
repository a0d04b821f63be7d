//! From a line of JSON to the arguments of a command.

use clap::{Arg, ArgAction};
use serde_json::{Map, Value};
use weylkit::{Error, Result};

use crate::controls::Controls;

/// The keys that do not change a job's answer, so that a rerun may raise them.
const RESOURCES: [&str; 3] = ["timeout", "max_memory", "threads"];

pub struct Job {
    pub line: usize,
    pub id: Option<Value>,
    /// Names the question that the job asks, wherever it stands in the file.
    pub key: String,
    fields: Result<Map<String, Value>>,
}

impl Job {
    pub fn new(text: &str, line: usize, controls: &Controls) -> Job {
        let fields = serde_json::from_str::<Map<String, Value>>(text)
            .map_err(|error| Error::input(format!("the line is not a JSON object: {error}")));
        let mut fields = fields.map(|fields| -> Map<String, Value> {
            let given = fields.into_iter().filter(|(_, value)| !value.is_null());
            given.map(|(key, value)| (key.replace('-', "_"), value)).collect()
        });
        let (mut question, mut id) = (text.to_string(), None);
        if let Ok(fields) = &mut fields {
            if controls.certify {
                fields.entry("certify").or_insert(true.into());
            }
            if let Some(seed) = controls.seed {
                fields.entry("seed").or_insert(seed.into());
            }
            let mut asked = fields.clone();
            asked.retain(|key, _| !RESOURCES.contains(&key.as_str()));
            asked.sort_keys();
            // A file that the job names is part of its question.
            let contents = ["file", "matrix"].map(|key| {
                let path =
                    asked.get(key)?.as_str().filter(|path| std::path::Path::new(path).is_file())?;
                Some(fingerprint(&std::fs::read(path).ok()?))
            });
            question = format!(
                "{}{}",
                Value::Object(asked),
                contents.map(Option::unwrap_or_default).concat()
            );
            id = fields.shift_remove("id");
        }
        Job { line, id, key: fingerprint(question.as_bytes()), fields }
    }

    /// The command's name, then its arguments.
    pub fn arguments(&self, controls: &Controls, threads: usize) -> Result<Vec<String>> {
        let mut fields = self.fields.clone()?;
        let Some(Value::String(name)) = fields.shift_remove("command") else {
            return Err(Error::input("the job has no \"command\""));
        };
        fields.entry("threads").or_insert(threads.into());
        if let Some(timeout) = controls.timeout {
            fields.entry("timeout").or_insert(timeout.as_secs_f64().into());
        }
        if let Some(bytes) = controls.max_memory {
            fields.entry("max_memory").or_insert(bytes.into());
        }
        let parser = <Controls as clap::Args>::augment_args(weyl_commands::find(&name)?.parser());
        let key_of = |arg: &Arg| arg.get_long().unwrap_or(arg.get_id().as_str()).replace('-', "_");
        let allowed = |arg: &&Arg| !["format", "quiet", "verbose"].contains(&arg.get_id().as_str());
        let (mut flags, mut positionals) =
            (vec![name.clone(), "--format=json".into()], vec!["--".into()]);
        for arg in parser.get_arguments().filter(allowed) {
            let key = key_of(arg);
            let Some(value) = fields.shift_remove(&key) else { continue };
            let refuse = |what| Err(Error::input(format!("\"{key}\" {what}")));
            let values = match (arg.get_action(), &value) {
                (_, Value::String(text)) if text == "-" => {
                    return refuse("cannot be standard input");
                }
                (ArgAction::SetTrue, Value::Bool(set)) => {
                    flags.extend(arg.get_long().filter(|_| *set).map(|long| format!("--{long}")));
                    continue;
                }
                (ArgAction::SetTrue, _) => return refuse("must be true or false"),
                (ArgAction::Append, Value::Array(items)) if !items.iter().any(Value::is_number) => {
                    items.iter().map(spell).collect()
                }
                _ => vec![spell(&value)],
            };
            match arg.get_long() {
                Some(long) => flags.extend(values.iter().map(|value| format!("--{long}={value}"))),
                None => positionals.extend(values),
            }
        }
        if let Some(key) = fields.keys().next() {
            let known: Vec<String> = parser.get_arguments().filter(allowed).map(key_of).collect();
            return Err(Error::input(format!(
                "{name} has no \"{key}\"; it takes {}",
                known.join(", ")
            )));
        }
        Ok([flags, positionals].concat())
    }
}

/// A value as the command line spells it: commas within a list, semicolons between rows.
fn spell(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Array(items) => {
            let separator = if items.iter().any(Value::is_array) { "; " } else { ", " };
            items.iter().map(spell).collect::<Vec<_>>().join(separator)
        }
        other => other.to_string(),
    }
}

/// FNV-1a with 128 bits. It is stored in result files, so it must never change.
fn fingerprint(bytes: &[u8]) -> String {
    let step = |hash: u128, &byte: &u8| (hash ^ u128::from(byte)).wrapping_mul((1 << 88) + 0x13b);
    format!("{:032x}", bytes.iter().fold(0x6c62272e07bb014262b821756295c58d, step))
}
