//! Joins shards, a family at a time, into the bytes that one run would have written.

use std::path::{Path, PathBuf};

use gpsf_runtime::TableFile;
use gpsf_runtime::internal::format::Shard;
use gpsf_runtime::internal::{Key, block_of};

use crate::error::Error;
use crate::generate::Summary;
use crate::publish::{BYTES_A_MAP, Output};
use crate::shard::shard_of;
use crate::staged::Staged;

/// How many missing shards an error lists.
const LISTED: usize = 20;

struct Input<'a> {
    path: &'a Path,
    shard: Shard,
    keys: Vec<Key>,
}

fn blame(path: &Path, message: impl std::fmt::Display) -> Error {
    Error::Invalid(format!("{}: {message}", path.display()))
}

fn open(path: &Path) -> Result<(TableFile, Shard), Error> {
    #[expect(unsafe_code, reason = "a shard can be far larger than memory")]
    // SAFETY: the generator only ever replaces a file by renaming, and the manual asks others to.
    let file =
        unsafe { TableFile::map(path) }.map_err(|error| Error::Invalid(error.to_string()))?;
    let shard = shard_of(&file.table()).map_err(|error| blame(path, error))?;
    Ok((
        file,
        shard.ok_or_else(|| {
            blame(path, "a whole table and not a shard; shards come from `gpsf generate --shard`")
        })?,
    ))
}

/// Fails unless `inputs`, which are sorted by number, are the shards of one split, once each.
fn check(inputs: &[Input<'_>]) -> Result<Shard, Error> {
    let split = |input: &Input<'_>| Shard { number: 0, ..input.shard };
    // The most common split is taken for the intended one, so that the odd file out is the one named.
    let votes =
        |input: &&Input<'_>| inputs.iter().filter(|other| split(other) == split(input)).count();
    let usual = inputs
        .iter()
        .rev()
        .max_by_key(votes)
        .ok_or_else(|| Error::Invalid("no shard to merge".into()))?;
    let count = usual.shard.count;
    if let Some(odd) = inputs.iter().find(|input| split(input) != split(usual)) {
        let how = match odd.shard {
            Shard { solver, .. } if solver != usual.shard.solver => {
                "was made by another version of gpsf".into()
            }
            Shard { count: other, .. } if other != count => {
                format!("is from a split into {other} and not {count}")
            }
            _ => "is from another grid".into(),
        };
        return Err(blame(
            odd.path,
            format!("a foreign shard: beside {} it {how}", usual.path.display()),
        ));
    }
    if let Some([one, other]) = inputs.windows(2).find(|pair| pair[0].shard == pair[1].shard) {
        let message = format!(
            "shard {}/{count} is repeated: {} is the same one",
            one.shard.number,
            one.path.display()
        );
        return Err(blame(other.path, message));
    }
    let absent = (1..=count)
        .filter(|number| inputs.binary_search_by_key(number, |input| input.shard.number).is_err());
    let missing = Vec::from_iter(absent.take(LISTED).map(|number| format!("{number}/{count}")));
    if !missing.is_empty() {
        let more = if count as usize - inputs.len() > LISTED { " and more" } else { "" };
        let list = missing.join(", ");
        return Err(Error::Invalid(format!(
            "missing shard {list}{more}; give all {count} to merge"
        )));
    }
    Ok(usual.shard)
}

/// Writes the table of `shards` to `path`, calling `progress` with the share that is done.
pub fn merge(shards: &[PathBuf], path: &Path, progress: &dyn Fn(f64)) -> Result<Summary, Error> {
    let mut inputs = Vec::new();
    for path in shards {
        let (file, shard) = open(path)?;
        let keys = file.table().bases().flat_map(|basis| {
            let (dimension, bandlimit) = (basis.dimension(), basis.bandlimit());
            basis.orders().map(move |order| Key { dimension, bandlimit, order })
        });
        inputs.push(Input { path, shard, keys: keys.collect() });
    }
    inputs.sort_by_key(|input| input.shard.number);
    let part = check(&inputs)?;
    let keys = Vec::from_iter(inputs.iter().flat_map(|input| &input.keys).copied());
    let ascending = keys.is_sorted_by(|x, y| {
        (x.dimension, x.bandlimit, x.order) < (y.dimension, y.bandlimit, y.order)
    });
    if !ascending || keys.len() != part.family_count as usize {
        return Err(Error::Invalid(
            "the shards overlap or leave gaps; generate them all with one build of gpsf".into(),
        ));
    }

    let staged = Staged::new(path).map_err(Error::io(path))?;
    let output = Output { path, keys: &keys, part: &part, is_shard: false };
    let (functions, bytes) = output.publish(staged, Vec::new(), |writer, sync| {
        for input in &inputs {
            let mut keys = input.keys.iter().peekable();
            while keys.peek().is_some() {
                let (file, shard) = open(input.path)?;
                if shard != input.shard {
                    return Err(blame(input.path, "replaced while it was being merged"));
                }
                let mut bytes = 0;
                while let Some(key) = keys.next_if(|_| bytes <= BYTES_A_MAP) {
                    let family = file
                        .table()
                        .basis(key.dimension, key.bandlimit)
                        .and_then(|basis| basis.family(key.order));
                    let block = block_of(&family.map_err(|error| blame(input.path, error))?);
                    writer.family(block).map_err(Error::io(path))?;
                    bytes += writer.families.last().map_or(0, |family| family.length);
                }
                sync();
                progress(writer.families.len() as f64 / output.keys.len() as f64);
            }
        }
        Ok(())
    })?;
    Ok(Summary { functions, bytes, notes: Vec::new() })
}
