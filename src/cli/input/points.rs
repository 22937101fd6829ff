//! Where points come from: a flag, an even grid, or a file read as it arrives.

use std::fs::File;
use std::io::{self, BufReader, Cursor, Read};
use std::path::Path;

use anyhow::{Context, Result, bail};

use crate::input::domain::Domain;
use crate::input::flags::{Radii, Reading};
use crate::input::{npy, text};
use crate::messages::note;

/// Points are read, evaluated and written a chunk at a time, so memory does not grow with them.
const CHUNK_POINTS: usize = 4096;
const CHUNK_VALUES: usize = 1 << 20;

pub type Stream = Box<dyn Iterator<Item = Result<f64>>>;

/// A stream of valid radii, or of the coordinates of valid points.
pub struct Points(Stream);

impl Points {
    pub fn open(flags: &Radii, reading: &Reading, domain: Domain) -> Result<Self> {
        Ok(Self(match (flags.grid, &flags.points) {
            (Some(count), _) => {
                let intervals = f64::from((count - 1).max(1));
                Box::new((0..count).map(move |at| Ok(f64::from(at) / intervals * domain.unit)))
            }
            (_, Some(path)) => return Self::from_file(path, reading, domain),
            _ => {
                let radii: Result<Vec<_>> =
                    flags.radius.iter().map(|&r| domain.radius(r)).collect();
                Box::new(radii?.into_iter().map(Ok))
            }
        }))
    }

    pub fn from_file(path: &Path, reading: &Reading, domain: Domain) -> Result<Self> {
        if path.as_os_str() == "-" {
            return read("stdin", io::stdin(), None, reading, domain, note).map(Self);
        }
        let name = path.display().to_string();
        let file = File::open(path).with_context(|| format!("cannot read {name}"))?;
        let whole = file.try_clone().ok().filter(|_| path.is_file());
        read(&name, file, whole, reading, domain, note).map(Self)
    }

    /// How many points make a chunk, if each gives this many values.
    pub fn chunk_len(columns: usize) -> usize {
        (CHUNK_VALUES / columns).clamp(1, CHUNK_POINTS)
    }

    /// The next numbers, at most `count` of them: none at the end.
    pub fn take(&mut self, count: usize) -> Result<Vec<f64>> {
        self.0.by_ref().take(count).collect()
    }
}

/// Tells the kind of a file from its first bytes. `whole` is the same file, if it can be read out of order.
pub fn read(
    name: &str,
    mut input: impl Read + 'static,
    whole: Option<File>,
    reading: &Reading,
    domain: Domain,
    note: fn(String),
) -> Result<Stream> {
    let mut start = Vec::new();
    let len = npy::MAGIC.len() as u64;
    input
        .by_ref()
        .take(len)
        .read_to_end(&mut start)
        .with_context(|| format!("cannot read {name}"))?;
    let name = name.to_owned();
    if start == npy::MAGIC {
        let radii = npy::read(BufReader::new(input), whole, reading, domain)
            .with_context(|| name.clone())?;
        return Ok(Box::new(radii.map(move |r| r.with_context(|| name.clone()))));
    }
    if start.starts_with(b"PK\x03\x04") || start == b"MATLAB" {
        bail!("{name}: .xlsx, .npz and .mat files are not read; save the points as text or .npy");
    }
    let input = text::lines::decode(&start, Cursor::new(start.clone()).chain(input));
    Ok(Box::new(text::rows::TextRows::new(name, input, reading.clone(), domain, note)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::flags::{Decimal, Region};

    #[test]
    fn mutated_files_give_radii_or_an_error() {
        let header =
            b"\x93NUMPY\x01\x00\x37\x00{'descr': '<f8', 'fortran_order': False, 'shape': (2,)}";
        let array = [&header[..], &0.5f64.to_le_bytes(), &0.25f64.to_le_bytes()].concat();
        let seeds: [&[u8]; 5] = [
            b"Title 3\r\nn;r\r\n1;0,5\r\n;\r\n2;\"2,5D-01\" # x\r\n",
            b",r\n0,0.5\n1,1\n",
            b"0.1 0.2\t-0.3",
            b"\xff\xfe0\0.\x005\0\r\0\n\0",
            &array,
        ];
        let pieces = [
            "\"",
            ",",
            ";",
            "\n",
            "\r",
            "\0",
            "#",
            "\u{2212}",
            "99999999999999999999",
            "(",
            ")",
            "0",
        ];
        let rounds =
            std::env::var("GPSF_FUZZ_ROUNDS").map_or(5000, |rounds| rounds.parse().unwrap());
        let (mut random, mut accepted) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..rounds {
            let mut bytes = random.choice(seeds).unwrap().to_vec();
            for _ in 0..random.usize(1..4) {
                let at = random.usize(..=bytes.len());
                let end = bytes.len().min(at + random.usize(..3));
                let piece = if random.bool() {
                    vec![random.u8(..)]
                } else {
                    random.choice(pieces).unwrap().into()
                };
                bytes.splice(at..end, piece);
            }
            let column = random
                .choice([None, None, Some("2"), Some("all"), Some("r")])
                .unwrap()
                .map(Into::into);
            let decimal =
                random.choice([None, Some(Decimal::Point), Some(Decimal::Comma)]).unwrap();
            let domain = Domain::new(
                &Region::default(),
                1.0,
                random.choice([None, None, Some(1), Some(2)]).unwrap(),
            );
            let radii = read(
                "file",
                Cursor::new(bytes),
                None,
                &Reading { column, decimal, ..Reading::default() },
                domain,
                drop,
            );
            if let Ok(radii) = radii.and_then(Iterator::collect::<Result<Vec<_>>>) {
                assert!(radii.len().is_multiple_of(domain.coordinates.unwrap_or(1)));
                assert!(radii.into_iter().all(|r| domain.reach.holds(r)));
                accepted += 1;
            }
        }
        assert!(accepted > rounds / 100 && accepted < rounds);
    }
}
