//! The functions that a command shows side by side: those of one order, or with `-j`, the classic ones of both.

use anyhow::{Result, bail};
use clap::Args;
use gpsf::Radial;
use gpsf_generator::internal::{Exactness, ListOf};
use gpsf_runtime::internal::{Classic, OwnedBlock};

use crate::messages::usage;
use crate::select::{List, Select};

#[derive(Args)]
pub struct ChoiceFlags {
    #[command(flatten)]
    pub select: Select,
    /// For D=1, select the classic prolate functions psi_j by Slepian's index, such as 0-5, instead of by -N and
    /// -n. They have unit norm on [-1, 1] and are positive at 1
    #[arg(short = 'j', long, value_name = "LIST", value_parser = ListOf::Classic.parser(), conflicts_with_all = ["order", "index"])]
    pub classic: Option<List>,
}

pub struct Chosen {
    /// Those of each order.
    pub groups: Vec<OwnedBlock>,
    /// In the order asked.
    pub members: Vec<Member>,
}

/// Where a function is among the groups, and its classic index if it was chosen by that.
#[derive(Clone, Copy)]
pub struct Member {
    pub group: usize,
    pub position: usize,
    pub classic: Option<Classic>,
}

impl Member {
    /// What is shown, over `Φ`.
    pub fn factor(&self) -> f64 {
        self.classic.map_or(1.0, Classic::factor)
    }
}

impl ChoiceFlags {
    pub fn is_classic(&self) -> bool {
        self.classic.is_some()
    }

    /// Fails unless the flags name functions that can stand side by side.
    pub fn check(&self) -> Result<()> {
        match self.classic {
            None => self.select.require_one_order().map(drop),
            Some(_) if self.select.dimension == 1 => Ok(()),
            Some(_) => {
                bail!(usage("-j is Slepian's index, which exists only for D=1; use -N and -n"))
            }
        }
    }

    pub fn choose(&self, exactness: Exactness) -> Result<Chosen> {
        self.check()?;
        let mut groups = Vec::new();
        let mut fetch = |select: &Select| {
            select.for_each_order(exactness, |found| {
                groups.push(found.clone());
                Ok(())
            })
        };
        let Some(list) = &self.classic else {
            fetch(&self.select)?;
            let members =
                (0..groups[0].len()).map(|position| Member { group: 0, position, classic: None });
            return Ok(Chosen { members: members.collect(), groups });
        };

        // The first function's order is the first group.
        let (mut indices, mut members) = ([Vec::new(), Vec::new()], Vec::new());
        let first_order = Classic(list[0]).order();
        for classic in list.iter().copied().map(Classic) {
            let group = classic.order() ^ first_order;
            members.push(Member { group, position: indices[group].len(), classic: Some(classic) });
            indices[group].push(classic.index());
        }
        for (group, indices) in
            indices.into_iter().enumerate().filter(|(_, indices)| !indices.is_empty())
        {
            fetch(&Select {
                order: Some(vec![group ^ first_order]),
                index: Some(indices),
                ..self.select.clone()
            })?;
        }
        Ok(Chosen { groups, members })
    }
}

impl Chosen {
    pub fn radial(&self, member: &Member) -> Radial<'_> {
        self.groups[member.group].radial(member.position)
    }
}
