//! The functions that share a dimension, a bandlimit and an order.

use core::fmt;

use crate::error::Error;
use crate::format::Block;
use crate::radial::{Key, Radial, radial_from_block};

/// The functions of one `(D, c, N)`, for `n` from 0: a cheap view whose checksum has been checked.
#[derive(Clone, Copy)]
pub struct Family<'a> {
    key: Key,
    block: Block<'a>,
}

impl<'a> Family<'a> {
    pub(crate) fn new(key: Key, block: Block<'a>) -> Self {
        Self { key, block }
    }

    /// `D`.
    pub fn dimension(&self) -> usize {
        self.key.dimension
    }

    /// `c`, as stored.
    pub fn bandlimit(&self) -> f64 {
        self.key.bandlimit
    }

    /// `N`.
    pub fn order(&self) -> usize {
        self.key.order
    }

    /// How many functions there are: at least one.
    #[expect(clippy::len_without_is_empty, reason = "a family is never empty")]
    pub fn len(&self) -> usize {
        self.block.functions.len()
    }

    /// The function of radial index `n`, in constant time.
    pub fn radial(&self, index: usize) -> Result<Radial<'a>, Error> {
        let unknown = Error::UnknownIndex { order: self.order(), index, len: self.len() };
        let function = self.block.functions.get(index).ok_or(unknown)?;
        Ok(radial_from_block(self.key, index, function, self.block))
    }

    /// Every function, by index.
    pub fn radials(&self) -> impl ExactSizeIterator<Item = Radial<'a>> + use<'a> {
        let Self { key, block } = *self;
        let functions = block.functions.iter().enumerate();
        functions.map(move |(index, function)| radial_from_block(key, index, function, block))
    }
}

impl fmt::Debug for Family<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Family")
            .field("dimension", &self.dimension())
            .field("bandlimit", &self.bandlimit())
            .field("order", &self.order())
            .field("len", &self.len())
            .finish()
    }
}
