//! Joins shards, a family at a time, into the bytes that one run would have written.

use std::path::{Path, PathBuf};

use gpsf_numeric::AlignedBytes;
use gpsf_runtime::internal::{FamilyExt, Shard};

use crate::disk::staged::Staged;
use crate::error::Error;
use crate::plan::units::Unit;
use crate::read::reader::TableReader;
use crate::write::encode::{Contents, Scope, Summary};
use crate::write::publish::publish;

/// How many missing shards an error lists.
const LISTED: usize = 20;

struct ShardFile<'a> {
    path: &'a Path,
    shard: Shard,
    units: Vec<Unit>,
    /// A pipe, which cannot be opened again. Files are, since there may be more than a process can keep open.
    pipe: Option<TableReader<'static>>,
}

fn blame(path: &Path, message: impl std::fmt::Display) -> Error {
    Error::Invalid(format!("{}: {message}", path.display()))
}

fn open(path: &Path) -> Result<(TableReader<'static>, Shard), Error> {
    let table = TableReader::open(path)?;
    let whole = "a whole table and not a shard; shards come from `gpsf generate --shard`";
    let shard =
        table.shard().map_err(|error| blame(path, error))?.ok_or_else(|| blame(path, whole))?;
    Ok((table, shard))
}

impl ShardFile<'_> {
    fn reopen(&self) -> Result<TableReader<'static>, Error> {
        let (table, shard) = open(self.path)?;
        if shard != self.shard {
            return Err(blame(self.path, "replaced while it was being merged"));
        }
        Ok(table)
    }
}

/// Fails unless `inputs`, which are sorted by number, are the shards of one split, once each.
fn check(inputs: &[ShardFile<'_>]) -> Result<Shard, Error> {
    let split = |input: &ShardFile<'_>| Shard { number: 0, ..input.shard };
    // The most common split is taken for the intended one, so that the odd file out is the one named.
    let votes =
        |input: &&ShardFile<'_>| inputs.iter().filter(|other| split(other) == split(input)).count();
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
            format!("a foreign shard: compared with {} it {how}", usual.path.display()),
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
        let (table, shard) = open(path)?;
        let units = Unit::all_of(table.catalog());
        inputs.push(ShardFile { path, shard, units, pipe: (!table.is_file()).then_some(table) });
    }
    inputs.sort_by_key(|input| input.shard.number);
    let part = check(&inputs)?;
    let units = Vec::from_iter(inputs.iter().flat_map(|input| &input.units).copied());
    let place =
        |Unit { key, low }: &Unit| (*low, key.weight, key.dimension, key.bandlimit, key.order);
    let ascending = units.is_sorted_by(|x, y| place(x) < place(y));
    if !ascending || units.len() != part.family_count as usize {
        return Err(Error::Invalid(
            "the shards overlap or leave gaps; generate them all with one build of gpsf".into(),
        ));
    }

    let staged = Staged::new(path).map_err(Error::io(path))?;
    let contents = Contents { units: &units, part: &part, scope: Scope::Whole };
    publish(path, contents, staged, Vec::new(), |writer, sync| {
        let mut buffer = AlignedBytes::default();
        for input in &inputs {
            let table = match &input.pipe {
                Some(table) => table,
                None => &input.reopen()?,
            };
            for Unit { key, low } in &input.units {
                let copied = match low {
                    None => {
                        table.family(*key, &mut buffer).map(|family| writer.family(family.block()))
                    }
                    Some(_) => {
                        table.range(*key, &mut buffer).map(|family| writer.range(family.block))
                    }
                };
                copied.map_err(|error| blame(input.path, error))?.map_err(Error::io(path))?;
                progress(writer.families.len() as f64 / units.len() as f64);
            }
            sync();
        }
        Ok(())
    })
}
