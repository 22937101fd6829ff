//! The lines of a file, in any encoding and with any line ends, and a look at the first of them.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Read};

use anyhow::{Result, bail};
use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::input::text::cells::starts_comment;

/// Without a cap, a file with no line ends would be read whole.
pub const MAX_LINE: usize = 4 << 20;
/// A sample ends at this many lines that are not comments, or at about this many bytes.
const SAMPLE_LINES: usize = 100;
const SAMPLE_BYTES: usize = 1 << 20;

/// Turns UTF-16 into UTF-8, given the first bytes. Other encodings differ only in headings, and pass as they are.
pub fn decode<R: Read>(start: &[u8], input: R) -> impl BufRead + use<R> {
    let unmarked = match start {
        [1..=127, 0, ..] => Some(UTF_16LE),
        [0, 1..=127, ..] => Some(UTF_16BE),
        _ => None,
    };
    BufReader::new(DecodeReaderBytesBuilder::new().encoding(unmarked).strip_bom(true).build(input))
}

/// A line that is not blank.
#[derive(Clone)]
pub struct Line {
    /// From 1.
    pub number: u64,
    pub text: String,
}

impl Line {
    /// MATLAB's `%` counts only at the start: after a number it is a percentage.
    pub fn is_comment(&self) -> bool {
        let text = self.text.trim_start();
        text.starts_with('%') || starts_comment(text)
    }
}

pub struct Lines<R> {
    input: R,
    /// The number of the line that is being read, or was last read.
    pub number: u64,
    after_return: bool,
    /// Read, and not yet taken.
    pub ahead: VecDeque<Line>,
}

impl<R: BufRead> Lines<R> {
    pub fn new(input: R) -> Self {
        Self { input, number: 0, after_return: false, ahead: VecDeque::new() }
    }

    /// Reads a line that ends in LF, CRLF or CR.
    fn read_bytes(&mut self) -> Result<Option<Vec<u8>>> {
        let mut line = Vec::new();
        self.number += 1;
        if self.after_return && self.input.fill_buf()?.starts_with(b"\n") {
            self.input.consume(1);
        }
        while let bytes @ [_, ..] = self.input.fill_buf()? {
            let end = bytes.iter().position(|byte| b"\r\n".contains(byte));
            let part = &bytes[..end.unwrap_or(bytes.len())];
            if part.contains(&0) {
                bail!("not text, and not .npy");
            }
            line.extend(part);
            self.after_return = end.is_some_and(|end| bytes[end] == b'\r');
            let used = end.map_or(bytes.len(), |end| end + 1);
            self.input.consume(used);
            if line.len() > MAX_LINE {
                bail!("the line is over 4 MiB; save one radius a line, or as .npy");
            } else if end.is_some() {
                return Ok(Some(line));
            }
        }
        Ok(Some(line).filter(|line| !line.is_empty()))
    }

    fn read(&mut self) -> Result<Option<Line>> {
        while let Some(bytes) = self.read_bytes()? {
            let mut text = String::from_utf8(bytes)
                .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into());
            // Files that were joined have a mark each.
            text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
            // 0x1a ends a DOS file.
            if text.contains(|c: char| !c.is_whitespace() && c != '\x1a') {
                return Ok(Some(Line { number: self.number, text }));
            }
        }
        Ok(None)
    }

    /// Reads the first lines into `ahead`. Of a long run of comments before them, it keeps the last.
    pub fn sample(&mut self) -> Result<()> {
        let (mut rows, mut bytes) = (0, 0);
        while rows < SAMPLE_LINES && (rows == 0 || bytes < SAMPLE_BYTES) {
            let Some(line) = self.read()? else { break };
            rows += usize::from(!line.is_comment());
            bytes += size_of::<Line>() + line.text.len();
            self.ahead.push_back(line);
            while rows == 0 && bytes > SAMPLE_BYTES / 2 {
                bytes -=
                    self.ahead.pop_front().map_or(bytes, |old| size_of::<Line>() + old.text.len());
            }
        }
        Ok(())
    }

    pub fn take(&mut self) -> Result<Option<Line>> {
        self.ahead.pop_front().map_or_else(|| self.read(), |line| Ok(Some(line)))
    }
}
