//! The commands that ask one question about a group or a subgroup as a whole: `size`, `abelianise` and `index`.

use britton::{Budget, Options, Presentation, Result, Session, Subgroups};
use serde_json::{Value, json};

use crate::args::GivenGroup;
use crate::group;
use crate::output::Output;
use crate::report::{Failure, Stop, drawing_text};
use crate::worker::subgroup_generators;

/// Does the last work of a command, and reports its result, or else `unknown` or `limit`. The work gives the
/// text of the result, and the other fields that it has in JSON.
fn conclude(budget: &Budget, out: &mut Output, work: impl FnOnce() -> Result<(String, Value)>) {
    out.set_deadline(true);
    let outcome = work();
    out.lift_deadline();
    match outcome {
        Ok((text, fields)) => out.report().field("", text.into(), "result", || fields),
        Err(error) => out.report().failure(None, &Failure::on(budget, error)),
    }
}

fn presentation(
    given: &GivenGroup,
    options: Options,
    budget: &Budget,
    out: &mut Output,
) -> Result<Presentation, Stop> {
    let text = group::required_text(given, budget)?;
    group::start(&text, options, budget, out)?;
    Ok(Presentation::from_text(&text, options.convention, budget)?)
}

pub fn size(given: &GivenGroup, options: Options, budget: &Budget, out: &mut Output) -> Result<(), Stop> {
    let presentation = presentation(given, options, budget, out)?;
    conclude(budget, out, || Ok((presentation.size(budget)?.to_string(), json!({}))));
    Ok(())
}

pub fn abelianise(
    given: &GivenGroup,
    options: Options,
    budget: &Budget,
    out: &mut Output,
) -> Result<(), Stop> {
    let presentation = presentation(given, options, budget, out)?;
    conclude(budget, out, || {
        let invariants = presentation.abelian_invariants(budget)?;
        let torsion: Vec<String> = invariants.torsion.iter().map(ToString::to_string).collect();
        Ok((invariants.to_string(), json!({ "torsion": torsion, "free_rank": invariants.free_rank })))
    });
    Ok(())
}

pub fn index(
    given: &GivenGroup,
    subgroup: &str,
    draws: bool,
    options: Options,
    budget: &Budget,
    out: &mut Output,
) -> Result<(), Stop> {
    let text = group::required_text(given, budget)?;
    let group = group::open(&text, options, budget, out)?;
    let mut session = Session::with_options(&group, options.for_group(&text))?;
    let generators = subgroup_generators(subgroup, &mut session, Some(out))?;
    out.note_convention(session.used_convention());
    conclude(budget, out, || {
        let subgroup = group.subgroup(&generators)?;
        let text =
            if draws { drawing_text(&subgroup.dot(&group)?, budget)? } else { subgroup.index()?.to_string() };
        Ok((text, json!({})))
    });
    Ok(())
}
