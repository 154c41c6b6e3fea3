//! From `-g` or `--group-file` to a group, with the notes and warnings about its text.

use britton::{AnyGroup, Budget, Error, Options, Presentation};

use crate::args::GivenGroup;
use crate::input::Source;
use crate::memory;
use crate::output::Output;
use crate::report::Stop;

/// The text of a file may take this part of the memory budget.
const SHARE_OF_BUDGET: usize = 8;

/// The name or presentation, if one was given.
pub fn text(given: &GivenGroup, budget: &Budget) -> Result<Option<String>, Stop> {
    match &given.group_file {
        Some(path) => {
            let text = Source::open(Some(path))?.read_all(budget.max_memory() / SHARE_OF_BUDGET)?;
            if text.trim().is_empty() {
                return Err(Error::Invalid(format!("the group file {} is empty", path.display())).into());
            }
            Ok(Some(text))
        }
        None => Ok(given.group.clone()),
    }
}

/// The same, for a command whose arguments require one.
pub fn required_text(given: &GivenGroup, budget: &Budget) -> Result<String, Stop> {
    text(given, budget)?.ok_or_else(|| Error::Invalid("give a group with -g or --group-file".into()).into())
}

/// Gives the notes and warnings about the text of a presentation.
pub fn remark(text: &str, options: Options, budget: &Budget, out: &mut Output) -> Result<(), Stop> {
    // If this fails, the text is a name, or else the error comes again when it is read.
    if let Ok((presentation, warnings)) = Presentation::parse_with_warnings(text, options.convention, budget)
    {
        out.note_convention(presentation.used_convention);
        for warning in warnings {
            out.warn_about_all(warning.message.clone(), warning.into())?;
        }
    }
    Ok(())
}

/// Starts the clock for the work on a group. Warnings about its text come first, since that may take long or fail.
pub fn start(text: &str, options: Options, budget: &Budget, out: &mut Output) -> Result<(), Stop> {
    memory::start_work(budget);
    out.set_deadline(false);
    remark(text, options, budget, out)
}

/// Starts the clock, and finds the group.
pub fn open(text: &str, options: Options, budget: &Budget, out: &mut Output) -> Result<AnyGroup, Stop> {
    start(text, options, budget, out)?;
    let group = AnyGroup::from_text(text, options.convention, budget)?;
    if let Some(warning) = Presentation::tower_warning(text, &group) {
        out.warn_about_all(warning.message.clone(), warning.into())?;
    }
    Ok(group)
}
