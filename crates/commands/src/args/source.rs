use std::io::Read;
use std::path::{Path, PathBuf};

use clap::ValueHint;
use weyl_context::{Error, Result};

/// The longest input file.
const MAX_INPUT_BYTES: u64 = 1 << 30;

// Generators or equations: a file, standard input, or text.
#[derive(clap::Args, Clone, Debug)]
pub struct SourceArgs {
    /// A file of expressions, split by line ends, commas or semicolons; - is standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub file: Option<PathBuf>,
    /// The expressions themselves, in place of a file
    #[arg(short = 'e', long, value_name = "TEXT", conflicts_with = "file")]
    pub expressions: Option<String>,
}

impl SourceArgs {
    pub fn is_given(&self) -> bool {
        self.file.is_some() || self.expressions.is_some()
    }

    pub fn read(&self) -> Result<String> {
        match (&self.expressions, &self.file) {
            (Some(text), _) => Ok(text.clone()),
            (None, Some(path)) => read_file(path).map_err(|error| {
                let formula = path.to_string_lossy().contains(['*', '^', '+']) && !path.exists();
                if formula {
                    Error::input(format!("{error}; to give expressions, use -e"))
                } else {
                    error
                }
            }),
            (None, None) => Err(Error::input("give a FILE, - for standard input, or -e TEXT")),
        }
    }
}

/// The text of a file in any Unicode encoding; `-` is standard input.
pub fn read_file(path: &Path) -> Result<String> {
    let failure = |error| Error::input(format!("cannot read {}: {error}", path.display()));
    let too_long = || Error::limit(format!("{} is past the input limit of 1 GiB", path.display()));
    let mut bytes = Vec::new();
    let read = if path == Path::new("-") {
        std::io::stdin().take(MAX_INPUT_BYTES + 1).read_to_end(&mut bytes)
    } else {
        let file = std::fs::File::open(path).map_err(failure)?;
        if file.metadata().is_ok_and(|metadata| metadata.len() > MAX_INPUT_BYTES) {
            return Err(too_long());
        }
        file.take(MAX_INPUT_BYTES + 1).read_to_end(&mut bytes)
    };
    if read.map_err(failure)? as u64 > MAX_INPUT_BYTES {
        return Err(too_long());
    }
    weyl_input::decode_text(bytes)
}
