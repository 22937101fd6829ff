//! Finds the functions that the flags select: in a table, or failing the built-in one, by solving.

use std::path::Path;

use anyhow::{Context, Result, anyhow, bail};
use gpsf::{Family, Radial, Table, TableFile};
use gpsf_generator::Grid;
use gpsf_generator::internal::{
    DEFAULT_MAX_SIZE, DEFAULT_MIN_NU, Keep, check_order, check_size, orders_reaching, shard_of,
    solve_indices, solve_kept,
};
use gpsf_runtime::internal::{Key, best_level};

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
    pub family: Family<'a>,
    /// Where each is in `family`. One that was solved on the spot holds only these, whatever their `n`.
    pub positions: Vec<usize>,
}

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
    pub fn for_each_family(&self, mut visit: impl FnMut(&Chosen<'_>) -> Result<()>) -> Result<()> {
        for &order in self.order.iter().flatten() {
            check_order(self.dimension, order).map_err(usage)?;
        }
        let Some(path) = &self.table else { return self.built_in_or_solved(visit) };
        let file = open(path)?;
        let families = self.stored(file.table()).with_context(|| path.display().to_string())?;
        families.iter().try_for_each(&mut visit)
    }

    fn stored<'a>(&self, table: Table<'a>) -> Result<Vec<Chosen<'a>>, gpsf::Error> {
        let basis = table.basis(self.dimension, self.bandlimit)?;
        let choose = |order| {
            let family = basis.family(order)?;
            let positions = self.index.clone().unwrap_or_else(|| (0..family.len()).collect());
            let radials = positions.iter().map(|&index| family.radial(index));
            Ok(Chosen { radials: radials.collect::<Result<_, _>>()?, family, positions })
        };
        self.order
            .clone()
            .unwrap_or_else(|| basis.orders().collect())
            .into_iter()
            .map(choose)
            .collect()
    }

    fn built_in_or_solved(&self, mut visit: impl FnMut(&Chosen<'_>) -> Result<()>) -> Result<()> {
        if let Ok(families) = self.stored(gpsf::builtin()) {
            return families.iter().try_for_each(&mut visit);
        }
        let (dimension, bandlimit) = (self.dimension, self.bandlimit);
        let orders = self.orders_to_solve()?;
        note(
            "solving what the built-in table lacks; to solve only once, use `gpsf generate` and --table",
        );
        for order in orders {
            let key = Key { dimension, bandlimit, order };
            let family = match &self.index {
                Some(indices) => solve_indices(key, indices)?,
                None => solve_kept(best_level(), key, Keep::MinNu(DEFAULT_MIN_NU))?,
            };
            let radials = Vec::from_iter(family.radials());
            visit(&Chosen {
                family: family.family(),
                positions: (0..radials.len()).collect(),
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
