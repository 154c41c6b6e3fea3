//! The few lines of GAP, Magma, Sage or SymPy that build a finitely presented group.
//!
//! This is no interpreter. It follows one free group, some named words and lists, and one quotient,
//! and refuses every statement that could do anything else. `quotient` writes out what it found.

use std::ops::Range;

use super::quotient::{Bound, Language, Quotient};
use super::translation::Rewrite;
use super::words::identifier_length;
use crate::Budget;
use crate::limits::abridged;
use crate::text::scan::cutting::{entries, find_outside, inside, nesting, trim, unquoted};
use crate::text::scan::{Fault, fault};

const CONSTRUCTORS: [&str; 6] = ["FreeGroup", "free_group", "FpGroup(", "quotient(", "quo<", "Group<"];
/// Calls that neither change a group nor make one.
const HARMLESS: [&str; 7] =
    ["Display", "Print", "print", "Size", "Order", "RelatorsOfFpGroup", "GeneratorsOfGroup"];
/// The bytes that one more generator takes, in all the tables that it will be in.
const GENERATOR_BYTES: usize = 512;

/// Whether a line makes a group.
pub fn builds_group(line: &str) -> bool {
    line.contains('/') || CONSTRUCTORS.iter().any(|name| line.replace("RelatorsOfFpGroup", "").contains(name))
}

pub fn is_program(text: &str) -> bool {
    let compact = text.replace(' ', "");
    text.contains("FreeGroup")
        || is_magma(text)
        || compact.contains("free_group(")
        || (compact.contains("/[") && !text.contains('|'))
}

/// Whether a text without comments has one of the constructions that only Magma writes with `<` and `>`.
pub fn is_magma(text: &str) -> bool {
    let text = text.replace(' ', "");
    ["quo<", "Group<", ">:="].iter().any(|mark| text.contains(mark))
}

/// Whether a program without prompts is one of Sage or SymPy.
pub fn is_python(text: &str) -> bool {
    !text.contains(":=")
        && !text.contains('|')
        && ["=", "'", "free_group"].iter().any(|mark| text.contains(mark))
}

/// Translates a program, and tells its language.
pub fn translate(
    rewrite: &mut Rewrite,
    after_python_prompt: bool,
    budget: &Budget,
) -> Result<Language, Fault> {
    let text = rewrite.old;
    let language = if after_python_prompt || is_python(text) { Language::Python } else { Language::Gap };
    let mut program = Script { text, budget, found: Quotient::new(language), has_generators: false };
    for statement in statements(text, body(text)) {
        program.statement(statement)?;
    }
    if !program.has_generators {
        return fault("no group is built here", 0);
    }
    program.found.write(rewrite)?;
    Ok(program.found.language)
}

/// The statements inside SnapPy's `CallFuncList(function() ... end,[])`, or else the whole text.
fn body(text: &str) -> Range<usize> {
    let start = text.find("function()").filter(|_| text.trim_start().starts_with("CallFuncList("));
    match (start.map(|start| start + "function()".len()), text.rfind("end")) {
        (Some(start), Some(end))
            if start <= end && text[end + 3..].chars().all(|c| " \n\r,[]);".contains(c)) =>
        {
            start..end
        }
        _ => 0..text.len(),
    }
}

/// Cuts at each `;`, and at each line break that is not inside an expression.
fn statements(text: &str, body: Range<usize>) -> Vec<Range<usize>> {
    let mut found = Vec::new();
    let mut start = body.start;
    let mut depth = 0_isize;
    let mut last_sign = b';';
    for at in body.clone() {
        let byte = text.as_bytes()[at];
        depth += isize::from(nesting(byte)) + isize::from(byte == b'<') - isize::from(byte == b'>');
        let mut ends_line = depth <= 0 && byte == b'\n' && !b"=/*^,\n".contains(&last_sign);
        if ends_line
            && let Some(operator) =
                text[at..].trim_start().bytes().next().filter(|next| b"/*^".contains(next))
        {
            (ends_line, last_sign) = (false, operator);
        }
        if ends_line || (depth <= 0 && byte == b';') {
            found.push(trim(text, start..at));
            (start, last_sign) = (at + 1, b'\n');
        } else if !byte.is_ascii_whitespace() {
            last_sign = byte;
        }
    }
    found.push(trim(text, start..body.end));
    found.retain(|statement| !statement.is_empty());
    found
}

/// What stands before the sign of an assignment.
#[derive(Default)]
struct LeftSide<'a> {
    /// One name, or several as in `F, a, b = ...`.
    names: Vec<&'a str>,
    /// The names in `G<a, b>` or `G.<a, b>`.
    generators: Option<Vec<String>>,
}

struct Script<'a> {
    text: &'a str,
    budget: &'a Budget,
    found: Quotient<'a>,
    has_generators: bool,
}

impl<'a> Script<'a> {
    /// The arguments, if the part is a call of this function.
    fn call(&self, part: Range<usize>, function: &str) -> Option<Range<usize>> {
        let rest = self.text[part.clone()].strip_prefix(function)?;
        inside(self.text, trim(self.text, part.end - rest.len()..part.end), "()")
    }

    /// The two sides of the bar, if the part is Magma's `constructor< ... | ... >`.
    fn angled(&self, part: Range<usize>, constructor: &str) -> Option<(Range<usize>, Range<usize>)> {
        let inner = self.text[part.clone()].strip_prefix(constructor)?.trim_start().strip_prefix('<')?;
        let start = part.end - inner.len();
        let end = part.end - 1;
        let bar = inner.strip_suffix('>')?.find('|').map_or(end, |bar| start + bar);
        Some((trim(self.text, start..bar), end.min(bar + 1)..end))
    }

    fn names(&self, list: Range<usize>) -> Vec<String> {
        entries(self.text, list).map(|name| self.text[name].to_owned()).collect()
    }

    fn target(&self, part: Range<usize>) -> Result<LeftSide<'a>, Fault> {
        let text = self.text;
        let mut part = trim(self.text, part);
        let mut target = LeftSide::default();
        if let Some((name, _)) = text[part.clone()].strip_suffix('>').and_then(|rest| rest.split_once('<')) {
            target.generators = Some(self.names(part.start + name.len() + 1..part.end - 1));
            part.end = part.start + name.trim_end().trim_end_matches('.').len();
        }
        for name in entries(text, inside(text, part.clone(), "()[]").unwrap_or(part.clone())) {
            if identifier_length(&text[name.clone()]) != name.len() {
                return fault("only a name can be assigned to here", name.start);
            }
            target.names.push(&text[name]);
        }
        Ok(target)
    }

    fn statement(&mut self, statement: Range<usize>) -> Result<(), Fault> {
        let text = &self.text[statement.clone()];
        if ["local ", "from ", "import "].iter().any(|word| text.starts_with(word)) {
            return Ok(());
        }
        let sign = find_outside(self.text, statement.clone(), b'=')
            .filter(|&sign| !self.text[statement.start..sign].contains('|'));
        let (target, start) = match sign {
            Some(sign) => {
                let left = self.text[statement.start..sign].trim_end_matches(':');
                (self.target(statement.start..statement.start + left.len())?, sign + 1)
            }
            None => (LeftSide::default(), statement.end - text.strip_prefix("return ").unwrap_or(text).len()),
        };
        let value = trim(self.text, start..statement.end);
        if self.group(&target, value.clone())? || (target.names.is_empty() && self.is_harmless(value.clone()))
        {
            return Ok(());
        }
        if target.names.is_empty() && self.assigns_generators(value.clone()) {
            self.found.restore_names(value.end);
            return Ok(());
        }
        let is_list_of_generators = self.is_list_of_generators(value.clone());
        match target.names[..] {
            [] => {
                return fault(
                    "this statement is not understood; give only those that build the group",
                    statement.start,
                );
            }
            [name] if is_list_of_generators => self.found.bind(name, Bound::Generators, value.end),
            _ if is_list_of_generators => self.bind_generators(&target.names, value)?,
            [name] => match inside(self.text, value.clone(), "[]") {
                Some(inner) => self.found.bind(name, Bound::List(inner), value.end),
                None => self.found.define(name, value),
            },
            _ => return fault("several names can only be given to the generators", statement.start),
        }
        Ok(())
    }

    fn is_harmless(&self, part: Range<usize>) -> bool {
        let is_group = |name: &str| self.found.is_group(name.trim(), part.start);
        let text = &self.text[part.clone()];
        let member =
            [".relations()", ".order()", ".gens()"].iter().find_map(|member| text.strip_suffix(member));
        is_group(member.unwrap_or(text))
            || HARMLESS.iter().any(|name| {
                self.call(part.clone(), name).is_some_and(|argument| is_group(&self.text[argument]))
            })
    }

    /// Whether a statement gives each generator to the variable of its name.
    fn assigns_generators(&self, part: Range<usize>) -> bool {
        let in_gap = self.call(part.clone(), "AssignGeneratorVariables").map(|argument| &self.text[argument]);
        let group = in_gap.or(self.text[part.clone()].strip_suffix(".inject_variables()"));
        group.is_some_and(|name| self.found.is_group(name.trim(), part.start))
    }

    fn is_list_of_generators(&self, part: Range<usize>) -> bool {
        let text = &self.text[part.clone()];
        let group =
            [".gens()", ".generators()", ".generators"].iter().find_map(|member| text.strip_suffix(member));
        let group = group.or_else(|| {
            self.call(part.clone(), "GeneratorsOfGroup").map(|argument| self.text[argument].trim())
        });
        group.is_some_and(|name| self.found.is_group(name, part.start))
    }

    fn bind_generators(&mut self, names: &[&'a str], value: Range<usize>) -> Result<(), Fault> {
        if names.len() != self.found.generators.len() {
            return fault("there are not as many names as generators", value.start);
        }
        for (index, name) in names.iter().enumerate() {
            self.found.bind(name, Bound::Generator(index), value.end);
        }
        Ok(())
    }

    /// Follows a value if it is a group, and tells whether it was one.
    fn group(&mut self, target: &LeftSide<'a>, value: Range<usize>) -> Result<bool, Fault> {
        let text = self.text;
        let first = identifier_length(&text[value.clone()]);
        let after_first = trim(text, value.start + first..value.end);
        let (free, relators) = if let Some((names, relators)) =
            ["Group", "FPGroup", "FpGroup"].iter().find_map(|name| self.angled(value.clone(), name))
        {
            self.start(self.names(names), value.start)?;
            self.found.restore_names(value.start);
            self.found.language = Language::Magma;
            // `quo` takes sequences, but it is not sure that this constructor does.
            if let Some(list) =
                entries(text, relators.clone()).find(|entry| text[entry.clone()].starts_with('['))
            {
                return fault(
                    "square brackets are no commutator in Magma; write `(u, v)` for one, or leave them out",
                    list.start,
                );
            }
            (None, Some(relators))
        } else if let Some((free, relators)) = self.angled(value.clone(), "quo") {
            self.found.language = Language::Magma;
            (Some(free), Some(relators))
        } else if let Some(arguments) = self.call(value.clone(), "FpGroup")
            && let Some(comma) = find_outside(text, arguments.clone(), b',')
        {
            (Some(trim(text, arguments.start..comma)), Some(self.list(comma + 1..arguments.end)?))
        } else if let Some(list) = self.call(after_first.clone(), ".quotient") {
            (Some(value.start..value.start + first), Some(self.list(list)?))
        } else if ["FreeGroup", "free_group"].contains(&&text[value.start..value.start + first])
            || self.found.is_group(&text[value.start..value.start + first], value.start)
                && text[after_first.clone()].starts_with('/')
            || text[after_first].replace(char::is_whitespace, "").starts_with("/[")
        {
            match find_outside(text, value.clone(), b'/') {
                Some(slash) => (Some(trim(text, value.start..slash)), Some(self.list(slash + 1..value.end)?)),
                None => (Some(value.clone()), None),
            }
        } else {
            return Ok(false);
        };

        let is_quotient = relators.is_some();
        if let Some(free) = free {
            self.free_group(free, target.generators.as_deref())?;
        }
        if let Some(relators) = relators
            && self.found.relators.replace(relators).is_some()
        {
            return fault("a second quotient is built here; give only one group", value.start);
        }
        if let Some(names) = &target.generators {
            if names.len() != self.found.generators.len() {
                return fault("there are not as many names as generators", value.start);
            }
            if is_quotient {
                self.found.name_quotient(names.clone());
            } else {
                self.found.generators = names.clone();
                self.found.restore_names(value.end);
            }
        }
        if let Some((group, generators)) = target.names.split_first() {
            self.found.bind(group, Bound::Group, value.end);
            if !generators.is_empty() {
                self.bind_generators(generators, value)?;
            }
        }
        Ok(true)
    }

    /// The inside of a list that is written out, or named.
    fn list(&self, part: Range<usize>) -> Result<Range<usize>, Fault> {
        let part = trim(self.text, part);
        let brackets = if self.found.language == Language::Python { "[]()" } else { "[]" };
        match (
            inside(self.text, part.clone(), brackets),
            self.found.lookup(&self.text[part.clone()], part.start),
        ) {
            (Some(inner), _) => Ok(inner),
            (_, Some(Bound::List(inner))) => Ok(inner.clone()),
            _ => fault("a list of relators should stand here, like `[ a^2, b^3 ]`", part.start),
        }
    }

    fn start(&mut self, generators: Vec<String>, at: usize) -> Result<(), Fault> {
        if std::mem::replace(&mut self.has_generators, true) {
            return fault("a second group is built here; give only one", at);
        }
        self.found.generators = generators;
        Ok(())
    }

    /// Follows the name of the free group, or the call that makes it.
    fn free_group(&mut self, part: Range<usize>, given: Option<&[String]>) -> Result<(), Fault> {
        let text = self.text;
        if self.found.is_group(&text[part.clone()], part.start) {
            return Ok(());
        }
        let Some(arguments) =
            self.call(part.clone(), "FreeGroup").or_else(|| self.call(part.clone(), "free_group"))
        else {
            return fault(
                "the generators are not known; put `F := FreeGroup(\"a\", \"b\");` first",
                part.start,
            );
        };
        let arguments = trim(text, arguments);
        let arguments = inside(text, arguments.clone(), "[]()").unwrap_or(arguments);
        let digits = text[arguments.clone()].bytes().take_while(u8::is_ascii_digit).count();
        let rank = text[arguments.start..arguments.start + digits].parse::<usize>().ok();
        let names = self.strings(arguments.start + rank.map_or(0, |_| digits)..arguments.end)?;
        let admitted = self.budget.admit(rank.unwrap_or(0).saturating_mul(GENERATOR_BYTES));
        admitted.map_err(|error| (error, arguments.start))?;

        let in_sage = self.found.language == Language::Python;
        let generators = match (rank, &names[..], given) {
            (None, [], Some(given)) => given.to_vec(),
            (None, _, _) => names,
            (Some(1), [], _) if in_sage => vec!["x".into()],
            (Some(rank), _, _) if in_sage && names.len() == rank => names,
            (Some(rank), [letters], _) if in_sage && letters.len() == rank => {
                letters.chars().map(String::from).collect()
            }
            (Some(rank), [] | [_], _) => {
                // Sage counts x0, x1, ..., and GAP f1, f2, ...
                let (default, first) = if in_sage { ("x", 0) } else { ("f", 1) };
                let stem = abridged(names.first().map_or(default, String::as_str));
                (first..first + rank).map(|number| format!("{stem}{number}")).collect()
            }
            _ => return fault("there are not as many names as generators", arguments.start),
        };
        self.start(generators, part.start)
    }

    /// The names in some quoted arguments, like `"a", "b"` or `'a, b'`.
    fn strings(&self, arguments: Range<usize>) -> Result<Vec<String>, Fault> {
        let mut names = Vec::new();
        let mut start = arguments.start;
        loop {
            let rest =
                self.text[start..arguments.end].trim_start_matches(|c: char| c.is_whitespace() || c == ',');
            start = arguments.end - rest.len();
            let Some(quote) = rest.chars().next() else { return Ok(names) };
            let end = rest[quote.len_utf8()..]
                .find(['"', '\'', '”', '’'])
                .map(|end| start + quote.len_utf8() + end);
            let end = end.map(|end| self.text.ceil_char_boundary(end + 1));
            let Some((inner, end)) = end.and_then(|end| Some((unquoted(self.text, start..end)?, end))) else {
                return fault(
                    "a number of generators, or their names in quotation marks, should stand here",
                    start,
                );
            };
            names
                .extend(self.text[inner].split([',', ' ']).filter(|name| !name.is_empty()).map(String::from));
            start = end;
        }
    }
}
