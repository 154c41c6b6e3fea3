//! Presentations, the named families, and the recognition of presentations as they stand. This layer works
//! on words, and reads no text.

mod circuits;
mod cyclic_graph;
mod families;
mod found;
mod problem;
mod recognise;
mod relator;
mod shape;

pub(crate) use circuits::Circuits;
pub(crate) use families::{FAMILIES, member};
pub(crate) use found::{Found, Reliance, free_product};
pub(crate) use problem::{Problem, restrict, standard_relator};
pub(crate) use recognise::{assemble, recognise};
pub(crate) use shape::{Family, MANY_GENERATORS};
