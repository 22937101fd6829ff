//! The records of a checkpoint: what the run is of, and then each family once it is written.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom};

use bincode::config::{Configuration, Fixint, LittleEndian};
use gpsf_runtime::internal::Shard;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::write::encode::{START, Written};

const CONFIG: Configuration<LittleEndian, Fixint> = bincode::config::legacy();
/// The bytes of a record: its content, padded, and then their checksum.
pub(crate) const RECORD: usize = 36;
/// Counts the changes to what records mean.
const LAYOUT: u32 = 1;

type RecordBytes = [u8; RECORD];

/// The first record.
#[derive(PartialEq, Serialize, Deserialize)]
pub(crate) struct RunHeader {
    version: u32,
    grid: u32,
    min_nu: u64,
    flags: u32,
    shard_number: u32,
    shard_count: u32,
}

/// What an earlier run left.
#[derive(Default)]
pub(crate) struct Recovered {
    /// The families that are in the data, whole.
    pub done: Vec<Written>,
    /// What was wrong with the rest, if anything.
    pub fault: Option<&'static str>,
}

fn checksum(content: &[u8], seed: u32) -> [u8; 4] {
    let mut checksum = crc32fast::Hasher::new_with_initial(seed);
    checksum.update(content);
    checksum.finalize().to_le_bytes()
}

fn encode(value: &impl Serialize, seed: u32) -> io::Result<RecordBytes> {
    let mut record = [0; RECORD];
    let (content, end) = record.split_at_mut(RECORD - 4);
    bincode::serde::encode_into_slice(value, content, CONFIG).map_err(io::Error::other)?;
    end.copy_from_slice(&checksum(content, seed));
    Ok(record)
}

/// The next record, if it is sound. A read that fails proves no damage, so it is an error.
fn decode<T: DeserializeOwned>(journal: &mut impl Read, seed: u32) -> io::Result<Option<T>> {
    let mut record = [0; RECORD];
    match journal.read_exact(&mut record) {
        Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => return Ok(None),
        read => read?,
    }
    let (content, end) = record.split_at(RECORD - 4);
    let decoded = bincode::serde::decode_from_slice(content, CONFIG).ok();
    Ok(decoded.filter(|_| end == checksum(content, seed)).map(|(value, _)| value))
}

/// Whether the next bytes of `data` are the block of `family`.
fn holds(data: &mut impl BufRead, family: &Written) -> io::Result<bool> {
    let (mut block, mut checksum) = (data.take(family.length), crc32fast::Hasher::new());
    while let bytes @ [_, ..] = block.fill_buf()? {
        checksum.update(bytes);
        let len = bytes.len();
        block.consume(len);
    }
    Ok(block.limit() == 0 && checksum.finalize() == family.checksum)
}

impl RunHeader {
    pub fn of(part: &Shard) -> Self {
        Self {
            version: part.solver ^ LAYOUT,
            grid: part.grid,
            min_nu: part.min_nu.to_bits(),
            flags: part.flags,
            shard_number: part.number,
            shard_count: part.count,
        }
    }

    pub fn first_record(&self) -> io::Result<RecordBytes> {
        encode(self, 0)
    }

    /// Starts the checksum of every later record. Without it, where locks do not reach, the records of
    /// one grid could be taken under the first record of another.
    fn seed(&self) -> io::Result<u32> {
        Ok(crc32fast::hash(&self.first_record()?[..RECORD - 4]))
    }

    pub fn records(&self, families: &[Written]) -> io::Result<Vec<RecordBytes>> {
        let seed = self.seed()?;
        families.iter().map(|family| encode(family, seed)).collect()
    }

    /// Reads a journal, and holds its data, if there is any, to it.
    pub fn recover(&self, journal: &File, data: Option<&File>) -> io::Result<Recovered> {
        let discarded = |fault| Ok(Recovered { done: Vec::new(), fault: Some(fault) });
        let mut journal = BufReader::new(journal);
        if journal.fill_buf()?.is_empty() && data.is_none() {
            return Ok(Recovered::default());
        }
        let mut data = match (decode::<Self>(&mut journal, 0)?, data) {
            (Some(old), _) if old.version != self.version => {
                return discarded("was from another version, and was discarded");
            }
            (Some(old), _) if old != *self => {
                return discarded("was from another grid, and was discarded");
            }
            (Some(_), Some(data)) => BufReader::with_capacity(1 << 16, data),
            _ => return discarded("was damaged, and was discarded"),
        };

        data.seek(SeekFrom::Start(START))?;
        let (mut recovered, seed) = (Recovered::default(), self.seed()?);
        while recovered.fault.is_none() && !journal.fill_buf()?.is_empty() {
            match decode(&mut journal, seed)? {
                Some(family) if holds(&mut data, &family)? => recovered.done.push(family),
                _ => {
                    recovered.fault =
                        Some("was damaged, and was discarded from the point of the damage")
                }
            }
        }
        Ok(recovered)
    }
}
