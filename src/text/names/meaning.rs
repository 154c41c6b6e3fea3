//! What a name can stand for.

use crate::Sign;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Tower,
    Comm,
    Swap,
}

/// With [`Sign::Minus`], the name is the capital of another and means its inverse.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    Generator(usize, Sign),
    Defined(usize, Sign),
    Function(Function),
}
