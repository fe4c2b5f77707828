//! What the machine's terms are made of.

use crate::term::Symbol;

/// An address or a number, with a tag in its two lowest bits.
pub type Cell = u32;
pub const NONE: Cell = Cell::MAX;

/// A variable points to itself until it is bound. A node is a head, followed by its arguments.
pub const VAR: Cell = 0;
pub const NODE: Cell = 1;
pub const CONSTANT: Cell = 2;
pub const ATOM: Cell = 3;

/// The heads that are no symbols, and their numbers of arguments.
pub const SWAP: Cell = 0;
pub const ABS: Cell = 1;
pub const PAIR: Cell = 2;
pub const EQUAL: Cell = 3;
pub const FRESH: Cell = 4;
pub const UNIT: Cell = 5;
pub const BUILT_IN_ARITIES: [usize; 6] = [3, 2, 2, 2, 2, 0];

/// What the number of a head stands for.
#[derive(Default)]
pub struct Head {
    pub symbol: Option<Symbol>,
    pub arity: usize,
    /// Whether it is a predicate whose goals are told by their number of arguments.
    pub is_counted: bool,
}

pub fn cell(tag: Cell, number: usize) -> Cell {
    (number as Cell) << 2 | tag
}

pub fn tag(cell: Cell) -> Cell {
    cell & 3
}

pub fn address(cell: Cell) -> usize {
    (cell >> 2) as usize
}
