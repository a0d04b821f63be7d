//! `weyl batch`: many jobs in parallel, each in a process of its own.
//!
//! A process is the only unit whose memory can be limited, and whose failure loses nothing else.
//! It is this same program, run as `weyl batch-job`, which reads the job from standard input.

mod job;
mod journal;

use std::io::{BufRead, IsTerminal, Read, Write};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::Mutex;
use std::time::Instant;

use clap::ValueHint;
use weyl_commands::Format;
use weyl_commands::args::{parse_threads, read_file};
use weylkit::{Error, Result};

use crate::controls::Controls;
use crate::{exit, monitor};
use job::Job;
use journal::{Journal, Outcome};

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
    journal: Journal,
    done: usize,
    failed: usize,
    worst: u8,
}

pub fn run(args: &Args, controls: &Controls) -> Result<()> {
    if controls.format.is_some_and(|format| format != Format::Json) {
        return Err(Error::input("batch writes JSON lines, and takes no other --format"));
    }
    let text = read_file(&args.file)?;
    let (journal, mut answered) = Journal::open(args.output.as_deref())?;
    let is_job = |line: &str| !line.is_empty() && !line.starts_with('#');
    let lines = text.lines().map(str::trim).zip(1..).filter(|(line, _)| is_job(line));
    let jobs = lines.map(|(line, number)| Job::new(line, number, controls));
    let jobs: Vec<Job> = jobs.filter(|job| !answered.take(&job.key)).collect();

    let total = jobs.len();
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let workers = args.jobs.filter(|&count| count > 0).unwrap_or(cores).min(total);
    let threads = controls.threads.unwrap_or((cores / workers.max(1)).max(1));
    let show = !controls.quiet && args.output.is_some() && std::io::stderr().is_terminal();
    let queue = Mutex::new(jobs.into_iter());
    let tally = Mutex::new(Tally { journal, done: 0, failed: 0, worst: 0 });
    let work = || {
        let next = || queue.lock().expect("a panic ends the process").next();
        while let Some(job) = next() {
            let started = Instant::now();
            let outcome = match job.arguments(controls, threads) {
                Ok(arguments) => spawn(&arguments),
                Err(error) => Outcome::Failure(error.exit_code(), error.to_string()),
            };
            let mut tally = tally.lock().expect("a panic ends the process");
            if let Err(error) = tally.journal.record(&job, &outcome, started.elapsed()) {
                exit::finish(Err(exit::write_failure(error)));
            }
            tally.done += 1;
            if let Outcome::Failure(code, _) = outcome {
                tally.failed += 1;
                tally.worst = tally.worst.max(code);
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
    let command = weyl_commands::find(arguments.first().map_or("", String::as_str))?;
    let parser = <Controls as clap::Args>::augment_args(command.parser()).disable_help_flag(true);
    let matches =
        parser.try_get_matches_from(arguments).map_err(|e| weyl_commands::usage_error(&e))?;
    crate::execute(&command, &matches, &crate::extract(&matches)?)
}
