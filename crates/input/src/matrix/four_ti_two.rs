//! 4ti2's format: the numbers of rows and columns, then the entries. Line ends mean nothing in it.

use weyl_context::{Context, Result};

use super::{Rows, brackets};
use crate::source::Source;

/// The rows, if `lines` are in that format. `sized` says that the file's name promises it.
pub(super) fn rows<'a>(
    source: &Source,
    lines: &Rows<'a>,
    sized: bool,
    context: &Context,
) -> Result<Option<Rows<'a>>> {
    let mut entries = lines.concat();
    let size = |k: usize| entries.get(k)?.parse::<usize>().ok();
    let Some(shape @ (height, width)) = size(0).zip(size(1)) else { return Ok(None) };
    let (place, length) = (entries[0], lines[0].len());
    entries.drain(..2);
    let fits = !entries.is_empty() && height.checked_mul(width) == Some(entries.len());
    let is_table = lines.iter().all(|line| line.len() == length);
    let has_size_line = length == 2 && lines.len() > 1;
    let is_stream = match (sized, is_table) {
        (true, true) if length > 2 && lines.len() > 1 => {
            context.warn(match fits {
                true => format!(
                    "the .mat file is read in 4ti2's format, as {height} rows of {width}; if its \
                     lines are the rows, give it another ending"
                ),
                false => {
                    "the .mat file does not start with its size, so its lines are read as rows"
                        .into()
                }
            });
            fits
        }
        (true, _) => true,
        (false, true) if has_size_line && fits && width == 2 => {
            let cause = "the first line is ambiguous: it could be a row, or the size line of a \
                         4ti2 file; put the rows in brackets, or end the file's name in .mat";
            return source.refuse(cause, place);
        }
        (false, true) => {
            if fits && lines.len() == 1 && height > 1 && width > 1 {
                context.warn(format!(
                    "the matrix is read as one row; if it is {height} rows of {width} in 4ti2's \
                     format, put it in a file whose name ends in .mat"
                ));
            }
            false
        }
        (false, false) => {
            has_size_line && (fits || lines[1..].iter().all(|line| line.len() == width))
        }
    };
    is_stream.then(|| brackets::reshape(source, entries, shape, place)).transpose()
}
