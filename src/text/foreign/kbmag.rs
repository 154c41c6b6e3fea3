//! kbmag's rewriting systems: `_RWS := rec(generatorOrder := ..., inverses := ..., equations := ...)`.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::translation::Rewrite;
use crate::limits::abridged;
use crate::text::scan::cutting::{closing, cut, entries, inside, trim};
use crate::text::scan::spelling::capital;
use crate::text::scan::{Fault, fault};

/// The inside of the list that a field of the record holds.
fn field(text: &str, record: Range<usize>, name: &str) -> Result<Range<usize>, Fault> {
    for entry in entries(text, record.clone()) {
        if let Some((key, value)) = text[entry.clone()].split_once(":=")
            && key.trim() == name
        {
            let value = trim(text, entry.end - value.len()..entry.end);
            return inside(text, value.clone(), "[]")
                .map_or_else(|| fault(format!("`{name}` should be a list"), value.start), Ok);
        }
    }
    fault(format!("the rewriting system has no field `{name}`"), record.start)
}

/// The inside of `rec(...)`, which must end the text.
fn record(text: &str) -> Result<Range<usize>, Fault> {
    let open = text.find('(').filter(|&open| text[..open].trim_end().ends_with("rec"));
    let Some((open, close)) = open.and_then(|open| Some((open, closing(text, open)?))) else {
        return fault("a rewriting system is written `_RWS := rec(...);`", 0);
    };
    let rest = trim(text, close + 1..text.len());
    if !text[rest.clone()].chars().all(|c| c == ';') {
        return fault("nothing should follow the rewriting system", rest.start);
    }
    Ok(open + 1..close)
}

pub fn translate(rewrite: &mut Rewrite) -> Result<(), Fault> {
    let text = rewrite.old;
    let record = record(text)?;
    let letters: Vec<Range<usize>> = entries(text, field(text, record.clone(), "generatorOrder")?).collect();
    let list = field(text, record.clone(), "inverses")?;
    let inverses: Vec<&str> = cut(text, list.clone(), b',').map(|entry| &text[trim(text, entry)]).collect();
    let inverse_of: FxHashMap<&str, &str> =
        letters.iter().map(|letter| &text[letter.clone()]).zip(inverses).collect();

    let mut generators = Vec::new();
    let mut relators = String::new();
    for letter in letters {
        let name = &text[letter.clone()];
        let Some(&inverse) = inverse_of.get(name).filter(|inverse| inverse_of.get(**inverse) == Some(&name))
        else {
            return fault(
                format!("`{}` has no inverse among the generators, so this is no group", abridged(name)),
                letter.start,
            );
        };
        let abbreviates = |short: &str, long: &str| {
            short.strip_suffix("^-1") == Some(long) || capital(long).as_deref() == Some(short)
        };
        if abbreviates(name, inverse) {
            continue;
        }
        // An inverse with a name of its own stays a generator, so that words can use it.
        if name == inverse {
            relators += &format!("{name}^2,");
        } else if !abbreviates(inverse, name) && name < inverse {
            relators += &format!("{name}*{inverse},");
        }
        generators.push(letter);
    }
    rewrite.put("<");
    rewrite.copy_list(generators);
    rewrite.put("|");
    rewrite.put_for(&relators, list.start);
    for equation in entries(text, field(text, record, "equations")?) {
        let sides: Vec<Range<usize>> =
            inside(text, equation.clone(), "[]").into_iter().flat_map(|inner| entries(text, inner)).collect();
        let [left, right] = &sides[..] else {
            return fault("an equation is a list of two words", equation.start);
        };
        rewrite.copy(left.clone());
        rewrite.put("=");
        rewrite.copy_list([right.clone()]);
    }
    rewrite.put(">");
    Ok(())
}
