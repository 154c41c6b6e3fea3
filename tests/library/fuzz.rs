//! Seeded mutation loops over each reader, and over the search that splits a presentation.
//! `BRITTON_FUZZ_SECONDS` makes each loop run that long, and `BRITTON_FUZZ_SEED` picks other cases.

use std::time::{Duration, Instant};

use britton::groups::Abelian;
use britton::{
    AnyGroup, Budget, Calculator, Circuit, Convention, Decoder, DotFile, Error, Group, NormalForms, Options,
    Parse, Presentation, Result, Session, Statement, SwapCalculator, Word,
};

use crate::common::{Random, cases};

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

/// Edits a text anywhere, so that it is mostly no longer valid.
fn mutate_bytes(text: &str, corpus: &[String], random: &mut Random) -> String {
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

/// Edits the relators of a presentation whose generators are single letters, and mostly keeps it valid.
fn mutate_relators(text: &str, _: &[String], random: &mut Random) -> String {
    let (generators, relators) = text.split_once('|').unwrap();
    let mut letters: Vec<char> = generators.chars().filter(char::is_ascii_lowercase).collect();
    letters.extend(letters.clone().iter().map(char::to_ascii_uppercase));
    let mut relators = relators.to_owned();
    for _ in 0..1 + random.below(2) {
        let places: Vec<usize> = relators.match_indices(char::is_alphabetic).map(|found| found.0).collect();
        let (at, letter, other) = (*random.pick(&places), *random.pick(&letters), *random.pick(&letters));
        match random.below(6) {
            0 | 1 => relators.replace_range(at..=at, &letter.to_string()),
            2 | 3 => relators.insert(at, letter),
            4 => relators.insert_str(at, &format!("{letter}^{} ", 2 + random.below(4))),
            _ => relators.insert_str(0, &format!("({letter} {other})^{},", 1 + random.below(4))),
        }
    }
    format!("{generators}|{relators}")
}

/// How the texts of one loop are made, and what each may cost.
struct Plan {
    mutate: fn(&str, &[String], &mut Random) -> String,
    /// The number of texts, unless `BRITTON_FUZZ_SECONDS` is set.
    rounds: usize,
    max_memory: usize,
}

const READER: Plan = Plan { mutate: mutate_bytes, rounds: 4000, max_memory: 1 << 19 };
const SPLITTER: Plan = Plan { mutate: mutate_relators, rounds: 400, max_memory: 1 << 22 };

/// Whether an error is a fault of the library, and so no way to refuse a text.
fn is_bug(error: &Error) -> bool {
    match error {
        Error::Located(located) => is_bug(&located.cause),
        other => matches!(other, Error::Internal(_) | Error::Contract(_) | Error::Foreign),
    }
}

/// `read` tells whether it accepted a text, which may then be mutated further.
fn fuzz(plan: Plan, seeds: &[&str], mut read: impl FnMut(&str, &Budget) -> Result<()>) {
    let setting = |name| std::env::var(name).ok().map(|value| value.parse::<u64>().unwrap());
    let (start, seconds) = (Instant::now(), setting("BRITTON_FUZZ_SECONDS"));
    let mut random = Random::new(setting("BRITTON_FUZZ_SEED").unwrap_or(0));
    let mut corpus: Vec<String> = seeds.iter().map(|&seed| seed.into()).collect();
    let (mut rounds, mut accepted) = (0, 0);
    while seconds.map_or(rounds < cases(plan.rounds / 8, plan.rounds), |seconds| {
        start.elapsed() < Duration::from_secs(seconds)
    }) {
        // Half the texts start from a seed again, or the corpus would drift to what is easiest to accept.
        let choices = if rounds % 2 == 0 { seeds.len() } else { corpus.len() };
        let text = (plan.mutate)(&corpus[random.below(choices)], &corpus, &mut random);
        let worth_keeping = (20..400).contains(&text.len()) && !text.contains('#');
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
            read(&text, &Budget::new(plan.max_memory))
        }));
        rounds += 1;
        match outcome.unwrap_or_else(|_| panic!("the reader failed on {text:?}")) {
            Ok(()) if worth_keeping && corpus.len() < 2000 => corpus.push(text),
            Ok(()) if worth_keeping => corpus[seeds.len() + random.below(2000 - seeds.len())] = text,
            Ok(()) => {}
            Err(error) => {
                assert!(!is_bug(&error) && error.to_string().len() < 1500, "{text:?}: {error}");
                continue;
            }
        }
        accepted += 1;
    }
    println!("{rounds} texts, {accepted} accepted");
    assert!(accepted * 50 > rounds);
}

/// Once a text is accepted, only a limit may stop the work on it, or keep a result from reading back.
fn only_limit<T>(result: Result<T>) -> Result<T> {
    result.inspect_err(|error| assert!(error.limit().is_some(), "{error}"))
}

#[test]
fn words() {
    let seeds = [
        "taTAA b^2 a*t**-1*b^{-3}",
        "x := b t^tower(7) a T^tower(7) B; [x, a^b]^2 X",
        "a1 a_2^-1 (a₃ a4)^3 A1' / a2^(2^70 - 1)",
        "$Comm(a, t)\\cdot a⁻² <identity> ~b$",
        "In [1]: w = a * \n....: t; gap> v := (w \n # more \n  a) ; \ngap> v * \n> w^2 ;",
    ];
    let mut names = ["baumslag", "higman", "baumslag(1,3)", "higman(11)", "<a,b,t,x | t a^2 T = b^3, x^5>"]
        .iter()
        .cycle();
    fuzz(READER, &seeds, |text, budget| {
        let group = AnyGroup::from_text(names.next().unwrap(), Convention::Paper, budget)?;
        let g = group.parse(text)?;
        // A zero-width space before each operator changes nothing, but leaves the fast path.
        let spaced = text.replace('^', "\u{200b}^").replace(' ', " \u{200b}");
        assert!(text.contains('\\') || only_limit(group.equal(&g, &only_limit(group.parse(&spaced))?))?);
        let mut session = Session::new(&group)?;
        for statement in Statement::split(text, 1) {
            if let Some(printed) = only_limit(session.normal(statement))? {
                assert!(only_limit(group.equal(&g, &only_limit(group.parse(&printed))?))?);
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
    fuzz(READER, &seeds, |text, budget| {
        let circuit = Circuit::new(bases.next().unwrap(), budget)?;
        let (mut calculator, mut pairs) = (Calculator::new(circuit.clone()), SwapCalculator::new(budget));
        for statement in Statement::split(text, 1) {
            calculator.answer(statement).or(pairs.answer(statement))?;
        }
        if let Ok(value) = circuit.parse(text) {
            let read_back = circuit.print(&value).and_then(|printed| circuit.parse(&printed));
            assert_eq!(only_limit(read_back)?, value);
        }
        Ok(())
    });
}

#[test]
fn dot_files() {
    let seeds = [
        "digraph { a -> b -> c; a -> c [digit=-1]; m [marking=0 label=\"x\\\"y\"]; m -> a }",
        "strict digraph G { base=3; edge [label=\"+\"]; subgraph s { 1 -> 0 [label=<-<b>2</b>> digit=2] } /* c */ }",
        "digraph { a:p:n, b -> {c d} [digit=-1][sign=1] x [marking=1] edge [key=k] x -> \"a\" + \"\"; // e\n}",
        "digraph { subgraph s { node [marking=0] } p -> q; subgraph s { m [label=\"\\N&amp;\"] } m -> { p q } }",
    ];
    fuzz(READER, &seeds, |text, budget| {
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
        assert_eq!(only_limit(values(&drawing))?.0, before);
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
    fuzz(READER, &seeds, |text, budget| {
        let group = AnyGroup::from_text(text, Convention::Paper, budget)?;
        for relator in only_limit(group.relators())? {
            assert!(is_trivial(&group, &relator)?);
        }
        Ok(())
    });
}

fn is_trivial(group: &impl Group, word: &Word) -> Result<bool> {
    only_limit(group.evaluate(word).and_then(|g| group.is_identity(&g)))
}

/// Whatever the search finds must satisfy the relators, and must kill no more than they do.
#[test]
fn splittings() {
    let seeds = [
        "<a, b | a^4, a^2 = b^3>",
        "<a, b | aba = bab, (ab)^6>",
        "<a, b | aaabABBAb>",
        "<a, b, c | a b c A B^2 C a c>",
        "<a, b, c | baB = a^2, cbC = b^2>",
        "<a, b, t | taT = ab, tbT = ba>",
        "<a, b, t | abAB, t a^2 B T = a^2 b, t a b^2 T = A b^2>",
        "<x, y, s | x^3, y^3, (xy)^2, sxS = y>",
        "<a, b, c, d | a^3, b^2, (ab)^2, c^3, d^2, (cd)^3, a = c>",
        "<a, b, c, d | a^2 = c^2, b^2 = d^2, ab = cd>",
    ];
    let mut random = Random::new(1);
    fuzz(SPLITTER, &seeds, |text, budget| {
        let Presentation { generators, relators, .. } = Presentation::parse(text, Convention::Paper, budget)?;
        let rank = generators.len();
        let group = AnyGroup::from_presentation(generators, relators.clone(), budget)?;
        let abelianised = Abelian::with_relators(rank, relators.clone(), Circuit::default()).unwrap();
        let normal_form = |word: &Word| only_limit(group.evaluate(word).and_then(|g| group.normal_form(&g)));
        for relator in &relators {
            assert!(is_trivial(&group, relator)?);
        }
        for length in 1..6 {
            let mut letters = random.letters(rank, length);
            let word = Word::new(letters.clone());
            random.insert_relators(&mut letters, &relators, 2);
            let form = normal_form(&word)?;
            assert_eq!(normal_form(&Word::new(letters))?, form, "{word:?}");
            assert_eq!(is_trivial(&group, &word)?, form.word().syllables().is_empty(), "{word:?}");
            assert!(is_trivial(&abelianised, &form.word().inverse().then(&word))?, "{word:?}");
        }
        Ok(())
    });
}

#[test]
fn questions() {
    let seeds = [
        "a^2 t ~ ~b t a^2 b",
        "[a, b], $B \\sim$ [a, b]",
        "c := a b; c^2, t^tower(6), b",
        "c := a b; \\langle c^2,\n b \\rangle; Group([ a, t ])",
        "x -> a^2, y \\mapsto b a B",
        "[1, 2, -1] = (2, -2, 1,)",
    ];
    let source = Presentation::parse("<x, y | y x Y = x^2>", Convention::Paper, &Budget::default()).unwrap();
    fuzz(READER, &seeds, |text, budget| {
        let group = AnyGroup::from_text("baumslag", Convention::Paper, budget)?;
        let mut options = Options::default();
        options.witness = true;
        let mut session = Session::with_options(&group, options)?;
        options.tietze = true;
        let outcomes = [
            session.conjugate(text).map(drop),
            session.homomorphism(&source, text).map(drop),
            session.list(text).map(drop),
            Session::with_options(&group, options)?.solve(text).map(drop),
        ];
        assert!(!outcomes.iter().any(|outcome| outcome.as_ref().is_err_and(is_bug)), "{outcomes:?}");
        outcomes.into_iter().reduce(Result::or).unwrap()
    });
}

#[test]
fn pasted_statements() {
    let seeds = [
        "gap> w := a*inv(b)*\n> One(G);;\ngap> [ w, a^1\\\n0, t ];",
        "\\[ \\mathrm{a} b\n = e = \\big( t \\big). \\]\n  'ab'\t# no more",
        "sage: ab = (a*b).inverse()\nsage: Ab == \"ab\"\n$$\na^{-1}^2 ~ b\n$$",
    ];
    fuzz(READER, &seeds, |text, budget| {
        let mut session =
            Session::owning(AnyGroup::from_text("baumslag", Convention::Paper, budget)?, Default::default())?;
        // What is settled after some of the lines must be split as it is in the whole text.
        let texts = |text| Statement::split(text, 1).map(|statement| statement.text()).collect::<Vec<_>>();
        for (end, _) in text.match_indices('\n') {
            let (settled, rest) = text.split_at(Statement::settled(&text[..=end]));
            assert_eq!([texts(settled), texts(rest)].concat(), texts(text));
        }
        let mut outcome = Ok(());
        for statement in Statement::split(text, 1) {
            match session.solve(statement) {
                Ok(verdict) => assert_eq!(verdict.is_none(), statement.is_definition()),
                Err(error) if is_bug(&error) => return Err(error),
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
        "F<x,y> := FreeGroup(2); /* Magma */ r := [x^2];\nG := quo<F | r, // and\n { y^3 }>;",
        "generators = [ F.1, _x2 ]\nrelators = [\n F.1^\\\n2 ]",
        "Generators:\n   a,b\nRelators:\n   aabbb\n   abAB",
        "_RWS := rec(generatorOrder := [a,b,B], inverses := [a,B,b], equations := [[b^2,B]]);",
        "G \\cong \\big( \\sigma_1,~b ~|~ [ \\sigma_1^2, b, n := 3; b^n = e ] \\big)",
    ];
    fuzz(READER, &seeds, |text, budget| {
        let mut read = Presentation::parse_with_warnings(text, Convention::Paper, budget)?.0;
        let again = only_limit(Presentation::parse(&read.to_string(), Convention::Paper, budget))?;
        read.relators.retain(|relator| !relator.syllables().is_empty());
        assert_eq!((again.generators, again.relators), (read.generators, read.relators));
        Ok(())
    });
}
