//! The strategy of Haselgrove, Leech and Trotter.
//!
//! Each coset in turn is traced through every relator, and new cosets fill the gaps. When the table is
//! full, a look ahead traces the relators without defining anything, and the cosets that it finds equal
//! make room. This takes few steps for each coset, but may define many more cosets than there are.

use super::table::{CosetTable, Relator, UNDEFINED};
use crate::Result;

/// Tells whether the table became complete. Then every relator has been seen to fix every coset.
pub fn complete(table: &mut CosetTable, relators: &[Relator]) -> Result<bool> {
    let mut coset = 0;
    while (coset as usize) < table.rows() {
        if table.steps_left < 0 {
            return Ok(false);
        }
        table.budget().round()?;
        if table.rows() >= table.most_cosets {
            look_ahead(table, relators, coset)?;
            coset = table.compact(coset);
            // With little room gained, the next look would come too soon to pay.
            if table.live > table.most_cosets / 8 * 7 {
                return Ok(false);
            }
            continue;
        }
        for relator in relators {
            table.trace(coset, relator, true);
        }
        for column in 0..table.columns {
            if table.is_live(coset) && table.get(coset, column) == UNDEFINED {
                table.define(coset, column);
            }
        }
        table.charge()?;
        coset += 1;
    }
    Ok(true)
}

fn look_ahead(table: &mut CosetTable, relators: &[Relator], from: u32) -> Result<()> {
    for coset in from..table.rows() as u32 {
        table.budget().round()?;
        if table.steps_left < 0 {
            break;
        }
        for relator in relators {
            table.trace(coset, relator, false);
        }
    }
    Ok(())
}
