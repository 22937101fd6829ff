//! Where radii come from: a flag, an even grid, or text read as it arrives.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail};
use gpsf_runtime::internal::is_radius;

use crate::arguments::Radii;

/// No number is this long. Without a cap, a file with no line ends would be read whole.
const MAX_LINE: u64 = 1 << 16;

/// A stream of radii, each in [−1, 1].
pub struct Points(Box<dyn Iterator<Item = Result<f64>>>);

impl Points {
    pub fn open(flags: &Radii) -> Result<Self> {
        Ok(Self(match (flags.grid, &flags.points) {
            (Some(count), _) => {
                let intervals = f64::from((count - 1).max(1));
                Box::new((0..count).map(move |at| Ok(f64::from(at) / intervals)))
            }
            (_, Some(path)) => Box::new(Lines::open(path)?),
            _ => {
                let radii: Result<Vec<_>> = flags.radius.iter().map(|&r| check(r)).collect();
                Box::new(radii?.into_iter().map(Ok))
            }
        }))
    }

    /// The next radii, at most `count` of them: none at the end.
    pub fn take(&mut self, count: usize) -> Result<Vec<f64>> {
        self.0.by_ref().take(count).collect()
    }
}

fn check(r: f64) -> Result<f64> {
    if !is_radius(r) {
        let fault = if r.is_nan() { "not a number" } else { "outside the unit ball" };
        bail!("the radius {r:?} is {fault}; radii must be in [-1, 1]");
    }
    Ok(r)
}

/// One radius a line. Empty lines, `#` comments and a header line are passed over.
struct Lines {
    reader: Box<dyn BufRead>,
    name: String,
    buffer: Vec<u8>,
    line: u64,
    started: bool,
    ended: bool,
}

impl Lines {
    fn open(path: &Path) -> Result<Self> {
        let (name, reader): (_, Box<dyn BufRead>) = if path.as_os_str() == "-" {
            ("stdin".into(), Box::new(io::stdin().lock()))
        } else {
            let file =
                File::open(path).with_context(|| format!("cannot read {}", path.display()))?;
            (path.display().to_string(), Box::new(BufReader::new(file)))
        };
        Ok(Self { reader, name, buffer: Vec::new(), line: 0, started: false, ended: false })
    }

    /// The radius on the next line, if it has one.
    fn read_line(&mut self) -> Result<Option<f64>> {
        self.line += 1;
        self.buffer.clear();
        let len = self.reader.by_ref().take(MAX_LINE).read_until(b'\n', &mut self.buffer)?;
        self.ended = !self.buffer.ends_with(b"\n");
        let text = str::from_utf8(&self.buffer)
            .ok()
            .filter(|text| (len as u64) < MAX_LINE && !text.contains('\0'))
            .context("expected UTF-8 text with one radius a line")?;
        let text = text.trim_start_matches('\u{feff}').split('#').next().unwrap_or("").trim();
        if text.is_empty() {
            return Ok(None);
        }
        let first = !std::mem::replace(&mut self.started, true);
        match text.parse() {
            Ok(r) => check(r).map(Some),
            // A word with a digit in it may be a mistyped number, and is not dropped.
            Err(_) if first && !text.contains(|c: char| c.is_ascii_digit()) => Ok(None),
            Err(_) => {
                let shown: String = text.chars().take(40).collect();
                Err(anyhow!("{shown:?} is not a number; expected one radius a line"))
            }
        }
    }
}

impl Iterator for Lines {
    type Item = Result<f64>;

    fn next(&mut self) -> Option<Self::Item> {
        while !self.ended {
            if let Some(radius) = self.read_line().transpose() {
                return Some(radius.with_context(|| format!("{}, line {}", self.name, self.line)));
            }
        }
        None
    }
}
