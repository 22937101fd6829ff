//! The symmetries of a square, which are the lanes of a plane.

/// One of the eight symmetries of a square: a swap of `x` and `y`, and then a flip of each.
#[derive(Clone, Copy)]
pub(crate) struct Mirror(pub usize);

impl Mirror {
    fn has(self, bit: usize) -> bool {
        self.0 >> bit & 1 == 1
    }

    pub fn pixel(self, size: usize, [x, y]: [usize; 2]) -> Option<usize> {
        let is_repeat = self.has(0) && x == y;
        let [x, y] = if self.has(0) { [y, x] } else { [x, y] };
        let index = |x: usize, is_flipped: bool| match is_flipped {
            true => (x > 0).then(|| size / 2 - x),
            false => Some(size / 2 + x).filter(|&index| index < size),
        };
        Some(index(y, self.has(2))? * size + index(x, self.has(1))?).filter(|_| !is_repeat)
    }

    /// Where it takes a node of a whole turn of `4M`.
    pub fn node(self, quarter: usize, node: usize) -> usize {
        let reflect =
            |node: usize, quarters: usize| ((4 + quarters) * quarter - 1 - node) % (4 * quarter);
        [1, 2, 4].into_iter().enumerate().fold(node, |node, (bit, quarters)| {
            if self.has(bit) { reflect(node, quarters) } else { node }
        })
    }
}
