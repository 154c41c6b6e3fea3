//! Answering the questions of `britton.g`, one on each line. Users keep that file, so this format must last.
//!
//! A question is `ticket|kind|rank|relators|subgroup|words`, and its answer is `ticket|ok|result`. A failure has
//! `unknown`, `limit` or `error` in place of `ok`, and then its message. The last three parts of a question are
//! lists of words, each of which ends in `;`. A word is GAP's external representation, so `1 3 2 -1` is a³ b⁻¹.
//!
//! Each question brings its whole group. So GAP can end this process at any time and start another, and one process
//! serves any number of groups.

use std::io::{self, BufRead, Read, Write};

use britton::{
    AnyElement, AnyGroup, Budget, Circuit, Error, Group, Integer, Limit, NormalForms, Order, Result,
    Subgroup, Subgroups, Word,
};

use crate::memory;
use crate::report::Failure;

/// So many groups are remembered, and in each so many subgroups.
const MOST_REMEMBERED: usize = 32;
/// A question may take this part of the memory budget, since its words are larger than their text.
const PART_FOR_QUESTION: usize = 8;

/// The values that were asked for last, by their texts. The latest comes last.
struct Recent<T>(Vec<(String, T)>);

impl<T> Recent<T> {
    fn get_or_make(&mut self, text: &str, make: impl FnOnce() -> Result<T>) -> Result<&mut T> {
        let entry = match self.0.iter().rposition(|entry| entry.0 == text) {
            Some(place) => self.0.remove(place),
            None => (text.to_owned(), make()?),
        };
        if self.0.len() == MOST_REMEMBERED {
            self.0.remove(0);
        }
        Ok(&mut self.0.push_mut(entry).1)
    }
}

struct KnownGroup {
    group: AnyGroup,
    subgroups: Recent<Subgroup<AnyElement>>,
}

fn malformed() -> Error {
    Error::Invalid("this is not a question of the file that `britton gap` prints".into())
}

fn read_word(text: &str, circuit: &Circuit) -> Result<Word> {
    let (mut word, mut numbers) = (Word::default(), text.split_ascii_whitespace());
    while let Some(number) = numbers.next() {
        let generator = number.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
        let (generator, exponent) = generator.zip(numbers.next()).ok_or_else(malformed)?;
        let exponent = exponent.parse::<i64>().map(Integer::from).or_else(|_| circuit.parse(exponent))?;
        word.push(generator, exponent);
    }
    Ok(word)
}

fn read_elements(list: &str, group: &AnyGroup) -> Result<Vec<AnyElement>> {
    list.split_terminator(';').map(|text| group.evaluate(&read_word(text, group.circuit())?)).collect()
}

fn find_group(rank: &str, relators: &str, budget: &Budget) -> Result<KnownGroup> {
    let rank: usize = rank.parse().map_err(|_| malformed())?;
    if rank > budget.max_memory() / PART_FOR_QUESTION / size_of::<String>() {
        return Err(Limit::Memory.into());
    }
    let (names, circuit) = ((1..=rank).map(|number| format!("f{number}")), Circuit::binary(budget));
    let relators = relators.split_terminator(';').map(|text| read_word(text, &circuit));
    let group = AnyGroup::from_presentation(names.collect(), relators.collect::<Result<_>>()?, budget)?;
    Ok(KnownGroup { group, subgroups: Recent(Vec::new()) })
}

/// GAP has no towers, so every number is written out.
fn write_word(word: &Word, circuit: &Circuit) -> Result<String> {
    let mut text = String::new();
    for (generator, exponent) in word.syllables() {
        text += &format!("{} {} ", generator + 1, circuit.to_bigint(exponent)?);
    }
    Ok(text)
}

fn write_order(order: Order, circuit: &Circuit) -> Result<String> {
    match order {
        Order::Finite(order) => Ok(circuit.to_bigint(&order)?.to_string()),
        _ => Ok("infinity".into()),
    }
}

fn answer(question: &str, groups: &mut Recent<KnownGroup>, budget: &Budget) -> Result<String> {
    let [kind, rank, relators, generators, words] = question.split('|').collect::<Vec<_>>()[..] else {
        return Err(malformed());
    };
    let KnownGroup { group, subgroups } =
        groups.get_or_make(&format!("{rank}|{relators}"), || find_group(rank, relators, budget))?;
    let make_subgroup = || group.subgroup(&read_elements(generators, group)?);
    let circuit = group.circuit();
    match (kind, &read_elements(words, group)?[..]) {
        ("accept", []) => Ok(String::new()),
        ("equal", [g, h]) => Ok(group.equal(g, h)?.to_string()),
        // Words are ordered by their length first, so the identity is the least element, as GAP expects.
        ("less", [g, h]) => Ok((group.normal_form(g)?.word() < group.normal_form(h)?.word()).to_string()),
        ("order", [g]) => write_order(group.order_of(g)?, circuit),
        ("conjugate", [g, h]) => Ok(group.conjugator(g, h)?.is_some().to_string()),
        // GAP wants the c with c⁻¹ g c = h.
        ("conjugator", [g, h]) => match group.conjugator(h, g)? {
            Some(c) => write_word(&group.standard_word(&c)?, circuit),
            None => Ok("fail".into()),
        },
        ("member", [g]) => Ok(subgroups.get_or_make(generators, make_subgroup)?.contains(g)?.to_string()),
        ("index", []) => write_order(subgroups.get_or_make(generators, make_subgroup)?.index()?, circuit),
        ("size", []) => write_order(group.size()?, circuit),
        _ => Err(malformed()),
    }
}

/// Answers a question. If memory runs short, what is remembered makes room for a second attempt.
fn answer_with_room(question: &str, groups: &mut Recent<KnownGroup>, budget: &Budget) -> Result<String> {
    memory::start_work(budget);
    let outcome = answer(question, groups, budget);
    let is_short = outcome.as_ref().is_err_and(|error| error.limit() == Some(Limit::Memory));
    if !is_short || budget.more_memory_may_help() == Some(false) {
        return outcome;
    }
    groups.0.clear();
    memory::start_work(budget);
    answer(question, groups, budget)
}

/// A message on one line, with advice that can be followed from GAP.
fn in_gap(message: &str) -> String {
    message
        .replace('\n', " ")
        .replace(" (`Budget::set_search`)", "")
        .replace("`--search", "`britton gap --search")
}

/// Answers questions until the input ends.
pub fn serve(budget: &Budget) -> io::Result<()> {
    let (mut input, mut groups) = (io::stdin().lock(), Recent(Vec::new()));
    let longest = budget.max_memory() / PART_FOR_QUESTION;
    loop {
        let mut bytes = Vec::new();
        // A terminal whose other end was closed reports an error, and not the end of the input.
        let length = input.by_ref().take(longest as u64).read_until(b'\n', &mut bytes).unwrap_or(0);
        let line = String::from_utf8_lossy(&bytes);
        let (ticket, question) = line.split_once('|').unwrap_or_default();
        let outcome = if let Some(question) = question.strip_suffix('\n') {
            answer_with_room(question, &mut groups, budget).map_err(|error| Failure::on(budget, error))
        } else if line.ends_with('\n') {
            Err(Failure::on(budget, malformed()))
        } else if let Ok(rest @ 1..) = input.skip_until(b'\n') {
            Err(Failure::too_long(length + rest, longest))
        } else {
            return Ok(());
        };
        let reply = match outcome {
            Ok(result) => format!("{ticket}|ok|{result}\n"),
            Err(failure) => format!("{ticket}|{}|{}\n", failure.word(), in_gap(&failure.message())),
        };
        io::stdout().write_all(reply.as_bytes())?;
    }
}
