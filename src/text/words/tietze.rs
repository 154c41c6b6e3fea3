//! Words as lists of signed generator numbers, like `[1, 2, -1]`.

use crate::text::parser::Parsed;
use crate::text::parser::lexer::Relation;
use crate::text::parser::value::Value;
use crate::text::scan::Fault;
use crate::text::scan::layout::skip_layout;
use crate::{Error, Group};

struct Cursor<'a> {
    length: usize,
    rest: &'a str,
}

impl Cursor<'_> {
    fn at(&self) -> usize {
        self.length - self.rest.len()
    }

    fn eat(&mut self, wanted: &[char]) -> bool {
        self.rest.strip_prefix(wanted).map(|rest| self.rest = skip_layout(rest)).is_some()
    }

    fn fault(&self, reason: &str) -> Fault {
        (Error::invalid(reason), self.at())
    }

    fn list<G: Group>(&mut self, group: &G, rank: usize) -> Result<Value<G::Element>, Fault> {
        let close = if self.rest.starts_with('(') { ')' } else { ']' };
        let mut g = group.identity();
        if !self.eat(&['(', '[']) {
            return Err(self.fault("a Tietze list starts with `[` or `(`"));
        }
        while !self.eat(&[close]) {
            if self.rest.is_empty() {
                return Err(self.fault("the list is never closed"));
            }
            let start = self.at();
            let negative = self.eat(&['-', '−']);
            let (digits, rest) = self.rest.split_at(self.rest.bytes().take_while(u8::is_ascii_digit).count());
            let Some(number) = digits.parse::<usize>().ok().filter(|number| (1..=rank).contains(number))
            else {
                return Err(self.fault(&format!("a generator's number should stand here, from 1 to {rank}")));
            };
            let appended = group.append(&mut g, number - 1, if negative { -1 } else { 1 });
            appended.and_then(|()| group.circuit().budget().round()).map_err(|error| (error, start))?;
            self.rest = skip_layout(rest);
            if !self.eat(&[',']) && !self.rest.starts_with(close) && !self.rest.is_empty() {
                return Err(self.fault(&format!("`,` or `{close}` should stand here")));
            }
        }
        Ok(Value::Element(g))
    }
}

/// One list, or several with `=` between them. The first `rank` generators have numbers.
pub fn parse<G: Group>(group: &G, rank: usize, text: &str) -> Result<Parsed<G::Element>, Fault> {
    let mut cursor = Cursor { length: text.len(), rest: skip_layout(text) };
    if cursor.rest.is_empty() {
        return Ok(Parsed::One(Value::Element(group.identity())));
    }
    let left = cursor.list(group, rank)?;
    let sign = cursor.at();
    let mut others = Vec::new();
    while cursor.eat(&['=']) {
        cursor.eat(&['=']);
        others.push(cursor.list(group, rank)?);
    }
    let parsed = match others.pop() {
        None => Parsed::One(left),
        Some(right) if others.is_empty() => Parsed::Two(left, (Relation::EQUAL, sign), right),
        Some(right) => Parsed::Chain([left].into_iter().chain(others).chain([right]).collect(), sign),
    };
    if cursor.rest.is_empty() { Ok(parsed) } else { Err(cursor.fault("nothing should follow the list")) }
}
