//! The tests of the library. They are one binary, so that generic code is compiled and linked once.

#[path = "../common/mod.rs"]
mod common;

mod conjugacy;
mod conjugacy_in_papers_groups;
mod cosets;
mod dags;
mod drawings;
mod families;
mod folding;
mod fuzz;
mod graphviz;
mod groups;
mod hydra;
mod input;
mod integers;
mod knots;
mod laws;
mod limits;
mod long_words;
mod matrix_groups;
mod naive;
mod normal_forms;
mod one_relator;
mod operators;
mod own_vertices;
mod pastes;
mod presentations;
mod questions;
mod remainders;
mod retracts;
mod runs;
mod size;
mod splittings;
mod structures;
mod subgroups;
