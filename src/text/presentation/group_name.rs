//! Groups by name or by presentation.

use std::str::FromStr;

use crate::limits::{TryVec, abridged};
use crate::presentation::{FAMILIES, Family, member};
use crate::text::foreign;
use crate::text::scan::layout::is_space;
use crate::text::scan::spelling::closest;
use crate::{AnyGroup, Budget, Circuit, Convention, Error, Limit, Presentation, Result};

fn family(text: &str, budget: &Budget) -> Result<Box<dyn Family>> {
    /// A parameter has at most so many bits.
    const MOST_BITS: u64 = 1 << 20;
    let name = text.replace(is_space, "").to_lowercase().replace("sl(2,z)", "sl2z");
    let (stem, list) = name.strip_suffix(')').and_then(|call| call.split_once('(')).unwrap_or((&name, ""));
    let Some((_, spellings, _)) = FAMILIES.iter().find(|family| family.0 == stem) else {
        let letters: String = stem.chars().take_while(|&c| c != '(').take(40).collect();
        let hint = match closest(&letters, FAMILIES.iter().map(|family| family.0)) {
            Some(near) if near != letters => format!("did you mean `{near}`?"),
            _ => format!(
                "the groups are {}, or a presentation <a, b | ...>",
                FAMILIES.map(|family| family.1).join(", ")
            ),
        };
        return Err(Error::invalid(format!("unknown group `{}`; {hint}", abridged(text))));
    };
    let circuit = Circuit::binary(budget);
    let parameter = |text: &str| match circuit.parse(text) {
        Ok(value) => value
            .to_short_bigint(MOST_BITS as f64)
            .ok_or_else(|| budget.exceed(Limit::Size, "bits in a parameter", MOST_BITS + 1, MOST_BITS)),
        Err(error) => Err(error
            .limit()
            .map_or_else(|| Error::invalid(format!("`{}` is not an integer", abridged(text))), Error::from)),
    };
    let parameters = list.split(',').filter(|_| !list.is_empty()).map(parameter).try_vec()?;
    member(stem, &parameters, budget)?.ok_or_else(|| {
        Error::invalid(format!("`{}` has the wrong parameters; write {spellings}", abridged(text)))
    })
}

impl AnyGroup {
    /// Makes the group with a name like `higman(5,3)`, or a presentation like `<a, b | a^2 = b^3>`.
    ///
    /// # Errors
    /// Fails for an unknown name or a bad parameter, for bad text, and for a presentation in which no
    /// structure is found; the error gives the place. It also fails if a limit is reached.
    pub fn from_text(text: &str, convention: Convention, budget: &Budget) -> Result<Self> {
        if !foreign::is_group(text) {
            return Self::from_family(&*family(&foreign::group_name(text), budget)?, budget);
        }
        let (presentation, places) = Presentation::with_places(text, convention, budget)?;
        Self::from_presentation(presentation.generators, presentation.relators, budget).map_err(|error| {
            match error {
                Error::Unrecognised(relator, _) => error.at(text, places[relator].start),
                other => other,
            }
        })
    }

    /// Lists the named families: how each is written, and its presentation.
    pub fn families() -> impl Iterator<Item = (&'static str, &'static str)> {
        FAMILIES.into_iter().map(|family| (family.1, family.2))
    }
}

impl Presentation {
    /// Reads a presentation, or gives that of a named group on its standard generators.
    ///
    /// No structure is looked for, so this also takes what [`AnyGroup::from_text`] refuses.
    ///
    /// ```
    /// use britton::{Budget, Convention, Presentation};
    ///
    /// let presentation = Presentation::from_text("baumslag", Convention::Paper, &Budget::default())?;
    /// assert_eq!(presentation.to_string(), "<a, b | b*a*b^-1*a*b*a^-1*b^-1*a^-2>");
    /// # Ok::<(), britton::Error>(())
    /// ```
    ///
    /// # Errors
    /// Fails for an unknown name or a bad parameter, for bad text, whose place the error gives, or if a
    /// limit is reached.
    pub fn from_text(text: &str, convention: Convention, budget: &Budget) -> Result<Self> {
        if foreign::is_group(text) {
            return Self::parse(text, convention, budget);
        }
        let family = family(&foreign::group_name(text), budget)?;
        let mut relators = family.relators(&Circuit::binary(budget))?;
        relators.retain(|relator| !relator.is_empty());
        Ok(Self { generators: family.standard_names(), relators, used_convention: false })
    }
}

/// Calls [`AnyGroup::from_text`], in the paper's convention and on a default budget.
impl FromStr for AnyGroup {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::from_text(text, Convention::Paper, &Budget::default())
    }
}
