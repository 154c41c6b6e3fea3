//! The circuits that the parts of one group share: one for each base.

use std::collections::BTreeMap;

use crate::{Budget, Circuit, Result};

#[derive(Debug)]
pub(crate) struct Circuits {
    /// The one in which words are read and printed.
    pub main: Circuit,
    others: BTreeMap<u64, Circuit>,
}

impl Circuits {
    pub fn new(base: u64, budget: &Budget) -> Result<Self> {
        Ok(Self { main: Circuit::new(base, budget)?, others: BTreeMap::new() })
    }

    pub fn around(main: &Circuit) -> Self {
        Self { main: main.clone(), others: BTreeMap::new() }
    }

    /// The circuit of a part that needs this base, or the main one if any will do.
    pub fn get(&mut self, base: Option<u64>) -> Result<Circuit> {
        let Some(base) = base.filter(|&base| base != self.main.base()) else { return Ok(self.main.clone()) };
        if !self.others.contains_key(&base) {
            self.others.insert(base, Circuit::new(base, self.main.budget())?);
        }
        Ok(self.others[&base].clone())
    }
}
