//! From bytes to text, and from typographic characters to plain ones.

use weyl_context::{Error, Result};

/// Files that people pass by mistake, by their first bytes.
const BINARY_FORMATS: [(&[u8], &str); 6] = [
    (b"PK\x03\x04", "a zip archive or a spreadsheet; save it as CSV"),
    (b"\xd0\xcf\x11\xe0", "an Office document; save it as CSV"),
    (b"\x93NUMPY", "a binary NumPy file; write it with numpy.savetxt"),
    (b"MATLAB 5.0", "a binary MATLAB file; write it with writematrix"),
    (b"\x1f\x8b", "compressed; unpack it first"),
    (b"%PDF-", "a PDF document"),
];

/// The text of a file in UTF-8, UTF-16 or UTF-32, without its byte-order mark.
///
/// Bytes of any other encoding become U+FFFD. That does no harm in a comment or a title, and
/// anywhere else the readers refuse it.
///
/// ```
/// # use weyl_input::decode_text;
/// assert_eq!(decode_text(b"\xff\xfex\0+\01\0".to_vec())?, "x+1");
/// # Ok::<(), weyl_context::Error>(())
/// ```
pub fn decode_text(bytes: Vec<u8>) -> Result<String> {
    if let Some((_, what)) = BINARY_FORMATS.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(Error::input(format!("the input is not text: it is {what}")));
    }
    let mut text = match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] => utf32(&bytes, u32::from_le_bytes)?,
        [0, 0, 0xfe, 0xff, ..] => utf32(&bytes, u32::from_be_bytes)?,
        [0xff, 0xfe, ..] => utf16(&bytes, u16::from_le_bytes)?,
        [0xfe, 0xff, ..] => utf16(&bytes, u16::from_be_bytes)?,
        _ if bytes.contains(&0) => {
            // UTF-16 without a mark: the zero halves of ASCII characters tell the byte order.
            let zeros = |from| bytes.iter().skip(from).step_by(2).filter(|&&b| b == 0).count();
            match (zeros(0) * 4 > bytes.len(), zeros(1) * 4 > bytes.len()) {
                (false, true) => utf16(&bytes, u16::from_le_bytes)?,
                (true, false) => utf16(&bytes, u16::from_be_bytes)?,
                _ => return Err(Error::input("the input is not text: it contains zero bytes")),
            }
        }
        _ => String::from_utf8(bytes)
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned()),
    };
    if text.starts_with('\u{feff}') {
        text.remove(0);
    }
    Ok(text)
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String> {
    let (units, rest) = bytes.as_chunks();
    let text = char::decode_utf16(units.iter().copied().map(unit)).collect();
    match (text, rest) {
        (Ok(text), []) => Ok(text),
        _ => Err(Error::input("the input looks like UTF-16, but is damaged or cut short")),
    }
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String> {
    let (units, rest) = bytes.as_chunks();
    match (units.iter().map(|&bytes| char::from_u32(unit(bytes))).collect(), rest) {
        (Some(text), []) => Ok(text),
        _ => Err(Error::input("the input looks like UTF-32, but is damaged or cut short")),
    }
}

/// `text` with one kind of line end, space, minus sign and quotation mark.
pub(crate) fn normalize(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut chars = text.trim_end_matches('\x1a').chars().peekable();
    while let Some(c) = chars.next() {
        plain.push(match c {
            '\r' if matches!(chars.peek(), Some('\n' | '\r')) => continue,
            '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}' => continue,
            '\r' | '\x0b' | '\x0c' | '\u{85}' | '\u{2028}' | '\u{2029}' => '\n',
            _ if c.is_ascii() => c,
            '−' | '\u{2010}'..='\u{2014}' | '﹣' => '-',
            '“' | '”' | '„' => '"',
            // The full-width forms of East Asian keyboards.
            '！'..='～' => char::from((u32::from(c) - 0xfee0) as u8),
            _ if c.is_whitespace() => ' ',
            _ => c,
        });
    }
    plain
}

/// Overwrites `bytes` with spaces, except for line ends, so that offsets stay valid.
pub(crate) fn blank_bytes(bytes: &mut [u8]) {
    bytes.iter_mut().filter(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
}

/// [`blank_bytes`] for a `range` of `text`.
pub(crate) fn blank(text: &mut String, range: std::ops::Range<usize>) {
    let mut spaces = text[range.clone()].as_bytes().to_vec();
    blank_bytes(&mut spaces);
    text.replace_range(range, &String::from_utf8_lossy(&spaces));
}

/// Refuses text that held bytes of a legacy code page, whose meaning cannot be known.
pub(crate) fn check_encoding(part: &str) -> Result<()> {
    if part.contains('\u{fffd}') {
        return Err(Error::input("the encoding is not UTF-8 or UTF-16; save the file as UTF-8"));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_unicode_encoding_gives_the_same_text() {
        let text = "x*∂x − 1\r\n";
        for mark in ["", "\u{feff}"] {
            let marked = format!("{mark}{text}");
            let mut files = vec![
                marked.clone().into_bytes(),
                marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            ];
            if !mark.is_empty() {
                files.push(marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect());
                files.push(marked.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect());
            }
            for file in files {
                assert_eq!(decode_text(file).unwrap(), text);
            }
        }
    }

    #[test]
    fn binary_files_are_named() {
        let message = |bytes: &[u8]| decode_text(bytes.to_vec()).unwrap_err().to_string();
        assert!(message(b"PK\x03\x04rest").contains("spreadsheet"));
        assert!(message(b"\xff\xfex").contains("cut short"));
        assert!(message(b"abcdefgh\0").contains("zero bytes"));
    }
}
