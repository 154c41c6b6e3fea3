//! A seeded mutation loop over each reader. `BRITTON_FUZZ_SECONDS` makes it run that long, and
//! `BRITTON_FUZZ_SEED` picks other cases.

mod common;

use std::time::{Duration, Instant};

use britton::{
    AnyGroup, Budget, Calculator, Circuit, Convention, Decoder, DotFile, Group, Parse, Presentation, Result,
    Session, Statement, SwapCalculator,
};
use common::Random;

const PIECES: [&str; 70] = [
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    ",",
    "^",
    "^-1",
    "**",
    "*",
    "/",
    "+",
    "-",
    "'",
    "~",
    "=",
    "<",
    ">",
    ":=",
    ";",
    "#",
    "\n",
    "\r",
    "\\",
    "\\\n",
    " ",
    "_",
    "0",
    "1",
    "2",
    "63",
    "9223372036854775807",
    "4611686018427387904",
    "tower(",
    "tower(6)",
    "Comm(",
    "swap(",
    "a",
    "B",
    "t",
    "a1",
    "A4",
    "x",
    "²",
    "⁻",
    "₁",
    "é",
    "\0",
    "\\cdot",
    "\\left",
    "$",
    "\"",
    "->",
    "|",
    "/*",
    "digit=-1",
    "subgraph",
    "%",
    "\t",
    ".",
    "gap> ",
    "\\[",
    "\\sigma",
    "\\mathrm{",
    "inv(",
    "≔",
    "“",
    "F.1",
    "[ ",
];

fn mutate(text: &str, corpus: &[String], random: &mut Random) -> String {
    let mut bytes = text.as_bytes().to_vec();
    for _ in 0..1 + random.below(4) {
        let at = random.below(bytes.len() + 1);
        let end = bytes.len().min(at + random.below(8));
        let other = random.pick(corpus).as_bytes();
        let from = random.below(other.len() + 1);
        match random.below(12) {
            0..2 => drop(bytes.drain(at..end)),
            2..8 => drop(bytes.splice(at..at, random.pick(&PIECES).bytes())),
            8..11 => drop(bytes.splice(at..end, other[from..].iter().copied().take(random.below(30)))),
            _ => bytes.insert(at, random.below(256) as u8),
        }
    }
    Decoder::decode(&bytes)
}

/// `read` tells whether it accepted a text, which may then be mutated further.
fn fuzz(seeds: &[&str], mut read: impl FnMut(&str, &Budget) -> Result<()>) {
    let setting = |name| std::env::var(name).ok().map(|value| value.parse::<u64>().unwrap());
    let (start, seconds) = (Instant::now(), setting("BRITTON_FUZZ_SECONDS"));
    let mut random = Random::new(setting("BRITTON_FUZZ_SEED").unwrap_or(0));
    let mut corpus: Vec<String> = seeds.iter().map(|&seed| seed.into()).collect();
    let (mut rounds, mut accepted) = (0, 0);
    while seconds.map_or(rounds < 4000, |seconds| start.elapsed() < Duration::from_secs(seconds)) {
        // Half the texts start from a seed again, or the corpus would drift to what is easiest to accept.
        let choices = if rounds % 2 == 0 { seeds.len() } else { corpus.len() };
        let text = mutate(&corpus[random.below(choices)], &corpus, &mut random);
        let worth_keeping = (20..400).contains(&text.len()) && !text.contains('#');
        let outcome =
            std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| read(&text, &Budget::new(1 << 19))));
        rounds += 1;
        match outcome.unwrap_or_else(|_| panic!("the reader failed on {text:?}")) {
            Ok(()) if worth_keeping && corpus.len() < 2000 => corpus.push(text),
            Ok(()) if worth_keeping => corpus[seeds.len() + random.below(2000 - seeds.len())] = text,
            Ok(()) => {}
            Err(error) => {
                assert!(error.to_string().len() < 1500, "{text:?}");
                continue;
            }
        }
        accepted += 1;
    }
    println!("{rounds} texts, {accepted} accepted");
    assert!(accepted * 50 > rounds);
}

/// Only a limit may keep printed text from reading back.
fn reread<T>(result: Result<T>) -> Result<T> {
    result.inspect_err(|error| assert!(error.limit().is_some(), "{error}"))
}

#[test]
fn words() {
    let seeds = [
        "taTAA b^2 a*t**-1*b^{-3}",
        "x := b t^tower(7) a T^tower(7) B; [x, a^b]^2 X",
        "a1 a_2^-1 (a₃ a4)^3 A1' / a2^(2^70 - 1)",
        "$Comm(a, t)\\cdot a⁻² <identity> ~b$",
    ];
    let mut names = ["baumslag", "higman", "baumslag(1,3)", "higman(11)", "<a,b,t,x | t a^2 T = b^3, x^5>"]
        .iter()
        .cycle();
    fuzz(&seeds, |text, budget| {
        let group = AnyGroup::from_text(names.next().unwrap(), Convention::Paper, budget)?;
        let g = group.parse(text)?;
        // A zero-width space before each operator changes nothing, but leaves the fast path.
        let spaced = text.replace('^', "\u{200b}^").replace(' ', " \u{200b}");
        assert!(text.contains('\\') || group.equal(&g, &reread(group.parse(&spaced))?)?);
        let mut session = Session::new(&group)?;
        for statement in Statement::split(text, 1) {
            if let Some(printed) = reread(session.normal(statement))? {
                assert!(group.equal(&g, &reread(group.parse(&printed))?)?);
            }
        }
        Ok(())
    });
}

#[test]
fn integers() {
    let seeds = [
        "x := tower(7) - 1; (2^x + 3^40) * (x - 5) / 1",
        "(10^120 - 1) / 9 + -2^2^3",
        "(tower(8)^2 - 1) / (tower(8) + 1) <= 2**63",
        "p := swap((0,tower(6)) * (3/4,-2)^-1); p^2 = (1,0)",
    ];
    let mut bases = [2, 3, 2, 10, 4].into_iter().cycle();
    fuzz(&seeds, |text, budget| {
        let circuit = Circuit::new(bases.next().unwrap(), budget)?;
        let (mut calculator, mut pairs) = (Calculator::new(circuit.clone()), SwapCalculator::new(budget));
        for statement in Statement::split(text, 1) {
            calculator.answer(statement).or(pairs.answer(statement))?;
        }
        if let Ok(value) = circuit.parse(text) {
            assert!(circuit.compare(&reread(circuit.parse(&circuit.print(&value)?))?, &value)?.is_eq());
        }
        Ok(())
    });
}

#[test]
fn dot_files() {
    let seeds = [
        "digraph { a -> b -> c; a -> c [digit=-1]; m [marking=0 label=\"x\\\"y\"]; m -> a }",
        "strict digraph G { base=3; edge [label=\"+\"]; subgraph s { 1 -> 0 [label=<-<b>2</b>> digit=2] } /* c */ }",
    ];
    fuzz(&seeds, |text, budget| {
        let values = |text: &str| {
            let file = DotFile::parse(text, budget)?;
            let reduction = Circuit::new(file.dag.base(), budget)?.extend_tree(&file.dag)?;
            let tree =
                reduction.tree_representation(file.markings.iter().map(|(name, marking)| (name, marking)))?;
            let values =
                file.markings.iter().map(|(name, marking)| Ok((name.clone(), reduction.value(marking)?)));
            Ok((values.collect::<Result<Vec<_>>>()?, tree.dot().to_string()))
        };
        let (before, drawing) = values(text)?;
        assert_eq!(reread(values(&drawing))?.0, before);
        Ok(())
    });
}

#[test]
fn groups() {
    let seeds = [
        "<a, t, x | t a T = a^2, x^4 = 1>",
        "\\langle a,b \\mid a^{a^{b}}=a^{2}\\rangle",
        "higman(5, 3)",
        "bs(2,-3)",
    ];
    fuzz(&seeds, |text, budget| {
        let group = AnyGroup::from_text(text, Convention::Paper, budget)?;
        for relator in group.relators()? {
            assert!(group.is_identity(&group.evaluate(&relator)?)?);
        }
        Ok(())
    });
}

#[test]
fn pasted_statements() {
    let seeds = [
        "gap> w := a*inv(b)*\n> One(G);;\ngap> [ w, a^1\\\n0, t ];",
        "\\[ \\mathrm{a} b\n = e = \\big( t \\big). \\]\n  'ab'\t# no more",
        "sage: ab = (a*b).inverse()\nsage: Ab == \"ab\"\n$$\na^{-1}^2 ~ b\n$$",
    ];
    fuzz(&seeds, |text, budget| {
        let mut session =
            Session::owning(AnyGroup::from_text("baumslag", Convention::Paper, budget)?, Default::default())?;
        assert!(text.is_char_boundary(Statement::settled(text)));
        let mut outcome = Ok(());
        for statement in Statement::split(text, 1) {
            match session.solve(statement) {
                Ok(verdict) => assert_eq!(verdict.is_none(), statement.is_definition()),
                Err(error) => outcome = Err(error),
            }
        }
        outcome
    });
}

#[test]
fn pasted_presentations() {
    let seeds = [
        "gap> F := FreeGroup(\"a\", \"b\");; x := F.1;\ngap> r := [ x^2, [ F.b, x ] ]; G := F / r;",
        "F.<a,b> = FreeGroup(2, 'x')\nx, y = F.gens()\nG = F.quotient([x**2, y])",
        "F<x,y> := FreeGroup(2); G<a,b> := quo<F | (x,y), x^2 = Id(F)>; # Magma",
        "generators = [ F.1, _x2 ]\nrelators = [\n F.1^\\\n2 ]",
        "Generators:\n   a,b\nRelators:\n   aabbb\n   abAB",
        "_RWS := rec(generatorOrder := [a,b,B], inverses := [a,B,b], equations := [[b^2,B]]);",
        "G \\cong \\big( \\sigma_1,~b ~|~ [ \\sigma_1^2, b, n := 3; b^n = e ] \\big)",
    ];
    fuzz(&seeds, |text, budget| {
        let mut read = Presentation::parse_with_warnings(text, Convention::Paper, budget)?.0;
        let again = reread(Presentation::parse(&read.to_string(), Convention::Paper, budget))?;
        read.relators.retain(|relator| !relator.syllables().is_empty());
        assert_eq!((again.generators, again.relators), (read.generators, read.relators));
        Ok(())
    });
}
