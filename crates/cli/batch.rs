//! `weyl batch`: many jobs in parallel, each in a process of its own.
//!
//! A process is the only unit whose memory can be limited, and whose failure loses nothing else.
//! It is this same program, run as `weyl batch-job`, which reads the job from standard input.

use std::io::{BufRead, IsTerminal, Read, Write};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

use clap::ValueHint;
use weyl_commands::Format;
use weyl_commands::args::{Controls, parse_threads, read_file};
use weyl_commands::batch::{Call, Job, Journal, Outcome};
use weylkit::{Error, Result};

use crate::{exit, monitor};

/// Run many jobs in parallel, one for each line of JSON
///
/// A job names a `command`, and gives its flags by their long names: {"id": 1, "command": "toric",
/// "matrix": [[1,1,1],[0,1,2]]}. Each result is one line of JSON. --timeout, --max-memory and
/// --threads hold for each job, unless the job has its own.
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  echo '{\"command\": \"expand\", \"expressions\": [\"dx*x\"]}' | weyl batch - --timeout 60"
)]
pub struct Args {
    /// The jobs; - is standard input
    #[arg(value_hint = ValueHint::FilePath)]
    file: PathBuf,
    /// Add the results to this file, and skip the jobs that it has answered
    #[arg(long, short, value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
    /// Jobs to run at a time [default: one for each core]
    #[arg(long, short, value_name = "N", value_parser = parse_threads)]
    jobs: Option<usize>,
}

struct Tally {
    journal: Option<Journal>,
    done: usize,
    failed: usize,
    worst: u8,
}

impl Tally {
    fn record(&mut self, outcome: &Outcome, line: &[u8]) -> Result<()> {
        self.done += 1;
        if let Outcome::Failure(code, _) = outcome {
            self.failed += 1;
            self.worst = self.worst.max(*code);
        }
        match &mut self.journal {
            Some(journal) => journal.record(line),
            None => crate::Stdout::new().write_all(line).map_err(exit::write_failure),
        }
    }
}

pub fn run(args: &Args, controls: &Controls) -> Result<()> {
    if controls.format.is_some_and(|format| format != Format::Json) {
        return Err(Error::input("batch writes JSON lines, and takes no other --format"));
    }
    let text = read_file(&args.file)?;
    let mut journal = args.output.as_deref().map(Journal::open).transpose()?;
    let is_job = |line: &str| !line.is_empty() && !line.starts_with('#');
    let mut is_answered =
        |line| journal.as_mut().is_some_and(|j| j.claim(&Job::new(line, controls)));
    let lines = text.lines().map(str::trim).zip(1..);
    let lines: Vec<(&str, usize)> =
        lines.filter(|(line, _)| is_job(line) && !is_answered(*line)).collect();

    let total = lines.len();
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let workers = args.jobs.filter(|&count| count > 0).unwrap_or(cores).min(total);
    let threads = controls.threads.or(Some((cores / workers.max(1)).max(1)));
    let defaults = Controls { threads, ..controls.clone() };
    let show = !controls.quiet && args.output.is_some() && std::io::stderr().is_terminal();
    let next = AtomicUsize::new(0);
    let tally = Mutex::new(Tally { journal, done: 0, failed: 0, worst: 0 });
    let work = || {
        while let Some(&(line, number)) = lines.get(next.fetch_add(1, Relaxed)) {
            let (job, started) = (Job::new(line, &defaults), Instant::now());
            let outcome = match job.arguments() {
                Ok(arguments) => spawn(&arguments),
                Err(error) => Outcome::Failure(error.exit_code(), error.to_string()),
            };
            let line = outcome.line(&job, number, started.elapsed());
            let mut tally = tally.lock().expect("a panic ends the process");
            if let Err(error) = tally.record(&outcome, &line) {
                exit::finish(Err(error));
            }
            if show {
                monitor::draw(&format!(
                    "{} of {total} jobs done, {} failed",
                    tally.done, tally.failed
                ));
            }
        }
    };
    std::thread::scope(|scope| (0..workers).for_each(|_| drop(scope.spawn(work))));
    let tally = tally.into_inner().expect("a panic ends the process");
    if tally.failed > 0 {
        exit::now(tally.worst, &[&format!("{} of {total} jobs failed", tally.failed)]);
    }
    Ok(())
}

fn spawn(arguments: &[String]) -> Outcome {
    let run = || {
        let mut command = Command::new(std::env::current_exe()?);
        command
            .arg("batch-job")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let mut child = command.spawn()?;
        // The pipe stays open while the job runs: its closing tells the job that the batch is gone.
        let mut lifeline = child.stdin.take().expect("standard input is a pipe");
        let sent =
            lifeline.write_all(format!("{}\n", serde_json::Value::from(arguments)).as_bytes());
        let output = child.wait_with_output()?;
        if output.status.success() { sent.map(|()| output) } else { Ok(output) }
    };
    let output = match run() {
        Ok(output) => output,
        Err(error) => {
            return Outcome::Failure(exit::LIMIT, format!("cannot start the job: {error}"));
        }
    };
    let message = String::from_utf8_lossy(&output.stderr);
    match output.status.code() {
        Some(0) => Outcome::Answer(output.stdout),
        Some(code) => {
            Outcome::Failure(code as u8, message.trim().trim_start_matches("error: ").into())
        }
        None => Outcome::Failure(exit::LIMIT, format!("the job was killed ({})", output.status)),
    }
}

/// The child's side: one line of JSON holds the arguments.
pub fn run_job() -> Result<()> {
    let mut line = String::new();
    let arguments = std::io::stdin().lock().read_line(&mut line).ok();
    let arguments = arguments.and_then(|_| serde_json::from_str::<Vec<String>>(&line).ok());
    let arguments =
        arguments.ok_or_else(|| Error::input("batch-job is for `weyl batch` to call"))?;
    std::thread::spawn(|| {
        let _closed = std::io::stdin().read(&mut [0]);
        exit::now(Error::Interrupted.exit_code(), &[])
    });
    let Call { command, matches, controls } = Call::parse(arguments)?;
    // Standard error is for the cause of a failure, and the result holds the warnings.
    crate::execute(&command, &matches, &Controls { format: Some(Format::Json), ..controls }, |_| {})
}
