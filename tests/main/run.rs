//! Running `weyl`.

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::Value;

/// A call of `weyl` that has not run yet.
pub struct Weyl {
    arguments: Vec<String>,
    input: Vec<u8>,
}

/// How a process ended.
#[derive(Debug)]
pub struct Outcome {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

/// `weyl` with the arguments in `line`, which may use quotation marks as a shell does.
pub fn weyl(line: &str) -> Weyl {
    Weyl { arguments: shlex::split(line).expect("the quotation marks match"), input: Vec::new() }
}

impl Weyl {
    /// Gives it standard input.
    pub fn stdin(self, input: impl AsRef<[u8]>) -> Weyl {
        Weyl { input: input.as_ref().to_vec(), ..self }
    }

    /// The process, in the project's root.
    pub fn command(&self) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_weyl"));
        command.args(&self.arguments).current_dir(env!("CARGO_MANIFEST_DIR"));
        command
    }

    pub fn run(&self) -> Outcome {
        run(&mut self.command(), &self.input).expect("weyl starts")
    }

    /// Its standard output. It must succeed.
    #[track_caller]
    pub fn text(&self) -> String {
        let outcome = self.run();
        assert_eq!(outcome.code, Some(0), "weyl {:?}: {}", self.arguments, outcome.stderr);
        outcome.stdout
    }

    /// Its result with `--format json`. It must succeed.
    #[track_caller]
    pub fn json(mut self) -> Value {
        self.arguments.extend(["--format".into(), "json".into()]);
        serde_json::from_str(&self.text()).expect("the output is JSON")
    }

    /// Asserts that it prints no answer, and ends with `code` and a message containing `cause`.
    #[track_caller]
    pub fn fails(&self, code: i32, cause: &str) {
        let outcome = self.run();
        let right = outcome.code == Some(code) && outcome.stderr.contains(cause);
        assert!(right && outcome.stdout.is_empty(), "weyl {:?}: {outcome:?}", self.arguments);
    }
}

/// Runs any program on `input`. It fails if the program is not installed.
pub fn run(command: &mut Command, input: &[u8]) -> std::io::Result<Outcome> {
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    let mut stdin = child.stdin.take().expect("standard input is a pipe");
    let output = std::thread::scope(|scope| {
        // A program that refuses its arguments does not read its input.
        scope.spawn(move || stdin.write_all(input).ok());
        child.wait_with_output()
    })?;
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Ok(Outcome {
        code: output.status.code(),
        stdout: text(&output.stdout),
        stderr: text(&output.stderr),
    })
}

/// An empty folder for one test.
pub fn scratch(name: &str) -> std::path::PathBuf {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    // It is missing on the first run.
    std::fs::remove_dir_all(&folder).ok();
    std::fs::create_dir_all(&folder).expect("the target folder is writable");
    folder
}
