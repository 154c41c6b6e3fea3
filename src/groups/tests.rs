//! The edge laws for the amalgam whose definition is private.

use super::Higman;
use crate::laws::Laws;
use crate::{Budget, Circuit};

#[test]
fn the_halves_of_higmans_groups_obey_the_laws() {
    for (f, q) in [(4, 2), (4, 3), (5, 2), (7, 4)] {
        let group = Higman::new(f, Circuit::new(q, &Budget::default()).unwrap()).unwrap();
        Laws { cases: 300, ..Laws::default() }
            .check_amalgam_cosets(group.amalgam.definition().clone())
            .unwrap();
    }
}
