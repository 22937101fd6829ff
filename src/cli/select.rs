//! Finds the functions that the flags select: in a table, or failing the built-in one, by solving.

use std::path::Path;

use anyhow::{Context, Result, anyhow, bail};
use gpsf::{Family, Radial, RadialRange, Table, TableFile};
use gpsf_generator::Grid;
use gpsf_generator::internal::{
    DEFAULT_MAX_SIZE, DEFAULT_MIN_NU, Keep, check_order, check_size, orders_reaching, shard_of,
    solve_indices, solve_kept,
};
use gpsf_runtime::internal::{Key, best_level, range_family, range_orders};

use crate::arguments::Select;
use crate::messages::{note, usage};

/// Maps a table, so that only the families in use are read.
#[expect(unsafe_code, reason = "a table can be far larger than memory")]
pub fn open(path: &Path) -> Result<TableFile> {
    // SAFETY: this program only ever replaces a file by renaming, and the manual asks others to.
    let file = unsafe { TableFile::map(path) }?;
    if let Some(shard) = shard_of(&file.table()).with_context(|| path.display().to_string())? {
        let (name, number, count) = (path.display(), shard.number, shard.count);
        note(format_args!(
            "{name} is only shard {number}/{count} of its grid; `gpsf merge` joins them"
        ));
    }
    Ok(file)
}

/// The selected functions of one order.
pub struct Chosen<'a> {
    pub radials: Vec<Radial<'a>>,
    /// Their family, unless they come from a range, and where each is in it. One that was solved on the
    /// spot holds only these, whatever their `n`.
    pub family: Option<(Family<'a>, Vec<usize>)>,
}

/// What a command needs when no table is named.
#[derive(Clone, Copy, PartialEq)]
pub enum Precision {
    /// Values to the promise, which the built-in ranges keep.
    Values,
    LastBit,
}

/// The selected functions of each order, as ranges that hold the bandlimit.
type Ranges<'a> = Vec<Vec<RadialRange<'a>>>;

impl Select {
    /// The order, if exactly one is selected, for output that has no column for `N`.
    pub fn require_one_order(&self) -> Result<usize> {
        match self.order.as_deref() {
            Some(&[order]) => check_order(self.dimension, order).map_err(usage),
            Some(_) => Err(usage("this command takes one -N; run it once for each order")),
            None => Err(usage("this command needs the angular order, such as -N 0")),
        }
    }

    /// Calls `visit` with the selected functions of each order in turn: at least once, and never
    /// with none. If a table lacks any of them, it fails before the first call.
    pub fn for_each_family(&self, visit: impl FnMut(&Chosen<'_>) -> Result<()>) -> Result<()> {
        self.for_each_family_to(Precision::Values, visit)
    }

    /// The same, to a chosen precision.
    pub fn for_each_family_to(
        &self,
        precision: Precision,
        mut visit: impl FnMut(&Chosen<'_>) -> Result<()>,
    ) -> Result<()> {
        for &order in self.order.iter().flatten() {
            check_order(self.dimension, order).map_err(usage)?;
        }
        let Some(path) = &self.table else { return self.built_in_or_solved(precision, visit) };
        let file = open(path)?;
        let table = file.table();
        let fault = match self.stored(table) {
            Ok(families) => return families.iter().try_for_each(&mut visit),
            Err(error) => error,
        };
        let lacks_basis = table.basis(self.dimension, self.bandlimit).is_err();
        let error = match (fault, self.ranges(table)) {
            (gpsf::Error::DamagedFamily { .. }, _) | (_, None) => anyhow!(fault),
            (_, Some(Ok(ranges))) => return self.interpolated(&ranges, visit),
            (gpsf::Error::UnknownBandlimit { .. }, Some(Err(error))) => {
                anyhow!("{error} (and {fault})")
            }
            (_, Some(Err(error))) => anyhow!(if lacks_basis { error } else { fault }),
        };
        Err(error.context(path.display().to_string()))
    }

    /// `None` if the table has no range in this dimension.
    fn ranges<'a>(&self, table: Table<'a>) -> Option<Result<Ranges<'a>, gpsf::Error>> {
        let stored = Vec::from_iter(range_orders(&table, self.dimension));
        if stored.is_empty() {
            return None;
        }
        let choose = |&order: &usize| {
            let family = range_family(&table, self.dimension, order)?;
            family.entry.check_bandlimit(self.bandlimit)?;
            let all = || (0..family.entry.function_count as usize).collect();
            self.index
                .clone()
                .unwrap_or_else(all)
                .into_iter()
                .map(|index| family.function(index))
                .collect()
        };
        Some(self.order.as_ref().unwrap_or(&stored).iter().map(choose).collect())
    }

    fn interpolated(
        &self,
        families: &Ranges<'_>,
        mut visit: impl FnMut(&Chosen<'_>) -> Result<()>,
    ) -> Result<()> {
        families.iter().try_for_each(|ranges| {
            let mut buffers =
                Vec::from_iter(ranges.iter().map(|range| vec![0.0; range.buffer_len()]));
            let radials = ranges
                .iter()
                .zip(&mut buffers)
                .map(|(range, buffer)| range.at(self.bandlimit, buffer));
            visit(&Chosen { radials: radials.collect::<Result<_, _>>()?, family: None })
        })
    }

    fn stored<'a>(&self, table: Table<'a>) -> Result<Vec<Chosen<'a>>, gpsf::Error> {
        let basis = table.basis(self.dimension, self.bandlimit)?;
        let choose = |order| {
            let family = basis.family(order)?;
            let positions = self.index.clone().unwrap_or_else(|| (0..family.len()).collect());
            let radials = positions.iter().map(|&index| family.radial(index));
            Ok(Chosen {
                radials: radials.collect::<Result<_, _>>()?,
                family: Some((family, positions)),
            })
        };
        self.order
            .clone()
            .unwrap_or_else(|| basis.orders().collect())
            .into_iter()
            .map(choose)
            .collect()
    }

    fn built_in_or_solved(
        &self,
        precision: Precision,
        mut visit: impl FnMut(&Chosen<'_>) -> Result<()>,
    ) -> Result<()> {
        if let Ok(families) = self.stored(gpsf::builtin()) {
            return families.iter().try_for_each(&mut visit);
        }
        let (dimension, bandlimit) = (self.dimension, self.bandlimit);
        let orders = self.orders_to_solve()?;
        // Left out, -N and -n mean more functions than a built-in range has.
        let is_named = self.order.is_some() && self.index.is_some();
        match is_named.then(|| self.ranges(gpsf::builtin())).flatten() {
            Some(Ok(ranges)) if precision == Precision::Values => {
                return self.interpolated(&ranges, visit);
            }
            Some(Ok(_)) => {}
            _ => note(
                "solving what the built-in table lacks; to solve only once, use `gpsf generate` and --table",
            ),
        }
        for order in orders {
            let key = Key { dimension, bandlimit, order };
            let family = match &self.index {
                Some(indices) => solve_indices(key, indices)?,
                None => solve_kept(best_level(), key, Keep::MinNu(DEFAULT_MIN_NU))?,
            };
            let radials = Vec::from_iter(family.radials());
            visit(&Chosen {
                family: Some((family.family(), (0..radials.len()).collect())),
                radials,
            })?;
        }
        Ok(())
    }

    fn orders_to_solve(&self) -> Result<Vec<usize>> {
        let mut grid = Grid::new([self.dimension], [self.bandlimit])?;
        if let Some(orders) = &self.order {
            grid = grid.with_orders(orders.iter().copied())?;
        }
        if let Some(indices) = &self.index {
            grid = grid.with_count(indices.len())?;
        }
        check_size(&grid, DEFAULT_MAX_SIZE)
            .map_err(|error| anyhow!("too much to solve on the spot: {error}"))?;
        if let (Some(orders), Some(_)) = (&self.order, &self.index) {
            return Ok(orders.clone());
        }
        let reaching = orders_reaching(self.dimension, self.bandlimit, DEFAULT_MIN_NU)?;
        let wanted = self.order.clone().unwrap_or_else(|| (0..reaching).collect());
        let (orders, beyond): (Vec<_>, Vec<_>) =
            wanted.into_iter().partition(|&order| order < reaching);
        let message = format!(
            "no function with N >= {reaching} reaches |nu| = {DEFAULT_MIN_NU:e} at this D and c; \
             name those that you want with both -N and -n"
        );
        if orders.is_empty() {
            bail!(message);
        }
        if !beyond.is_empty() {
            note(message);
        }
        Ok(orders)
    }
}
