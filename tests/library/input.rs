//! The input language: spellings, messages, and reading back what is printed.

use britton::{
    Budget, Calculator, Circuit, Convention, Decoder, Error, Group, Limit, Options, Parse, Presentation,
    Session, Statement, SwapCalculator, Verdict, Word,
};

use crate::common::{GROUPS, Random, cases, group, trivial};

/// The answer to each statement, with `error` or `limit` for a failure.
fn solve(name: &str, options: Options, text: &str) -> String {
    let group = group(name);
    let mut session = Session::with_options(&group, options).unwrap();
    let answer = |statement| match session.solve(statement) {
        Ok(verdict) => verdict.map(Verdict::as_str),
        Err(error) => Some(if error.limit().is_some() { "limit" } else { "error" }),
    };
    Statement::split(text, 1).filter_map(answer).collect::<Vec<_>>().join(", ")
}

#[test]
fn every_spelling_of_a_word_is_that_word() {
    let group = group("baumslag");
    let expected = group.parse("b a a T T T").unwrap();
    for text in [
        "baaTTT",
        "b*a^2*t^-3;;",
        "b*a**2*t**(-3)",
        r"$b \cdot a^{2} \, t^{-3}$",
        r"b \left( a^2 \right) \; t^{-3}",
        "b·a²·t⁻³",
        "b a ^ 2 t ^ − 3",
        "b aa t't't'",
        "b*a*a*~t^3",
        "b a a ~t ~t ~t",
        "b a^2/t^3",
        "b a^(tower(9) / 2^(tower(8) - 1)) T^(1 + 2)",
        "1 b <identity ...> a^2 (t^3)^-1 a^0",
        "b a^0\\\n2 T^\\\r\n3",
        "x := a^2; n := 3 # thrice\n b x t^-n",
        "w_1 := t^3\n b a^+2 W₁",
        "\u{feff}b\u{a0}a^2\tT^3\r\n",
    ] {
        assert!(group.equal(&group.parse(text).unwrap(), &expected).unwrap(), "{text}");
    }
    let higman = crate::common::group("higman(12)");
    assert!(trivial(&higman, "a1 a_1 a_{1} a₁ A1^4 a12 A_{12} a₁₀ A10"));
    assert!(!trivial(&higman, "a12 A2 A1"));
}

#[test]
fn operators_bind_as_documented() {
    for equation in [
        "ta^2 = t a a",
        "a^2^3 = a^8",
        "a^-2^2 = a^-4",
        "a^bt = b a B t",
        "a^a^b = a^2",
        "a^b' = B a b",
        "a/b t = a B t",
        "t a\t^2 = t a a",
        "t*a**b = t b a B",
        "[t, a] = a",
        "Comm(t, a) = T A t a",
        "ab := t; ab Ab = 1",
        "T := b; aT = a b",
        "x := a; x := x x; X = A A",
    ] {
        assert_eq!(solve("baumslag", Options::default(), equation), "equal", "{equation}");
    }
    let group = group("baumslag");
    assert_eq!(Session::new(&group).unwrap().solve("t a\n^2 = t a a"), Ok(Some(Verdict::Equal)));
}

#[test]
fn the_convention_is_an_option_and_its_use_is_known() {
    let mut gap = Options::default();
    gap.convention = Convention::Gap;
    assert_eq!(
        solve("baumslag", gap, "a^b = B a b; [t,a] = T A t a; [t,a] = Comm(t,a)"),
        "equal, equal, equal"
    );

    let group = group("baumslag");
    for (text, used) in [("a^2 Comm(a,b)", false), ("a^b", true), ("x := [a,b]", true)] {
        let mut session = Session::new(&group).unwrap();
        session.solve(text).unwrap();
        assert_eq!(session.used_convention(), used, "{text}");
    }
}

#[test]
fn tietze_lists_number_the_standard_generators() {
    let mut tietze = Options::default();
    tietze.tietze = true;
    let text = "[ 2, 1, -2, -1, -1 ]; (1,); []; [1, 4] = (4, 4, 1); [0]; [5]; [1 2]; a1";
    assert_eq!(
        solve("higman", tietze, text),
        "trivial, nontrivial, trivial, equal, error, error, error, error"
    );
    assert_eq!(solve("baumslag", tietze, "[2,1,-2,1,2,-1,-2,-1,-1]; [3]"), "trivial, error");
}

#[test]
fn errors_give_the_place_and_the_likely_meaning() {
    let group = group("baumslag");
    for (text, place, cause) in [
        ("a c", (1, 3), "unknown name `c`; the generators are a, b, t"),
        ("ba2", (1, 2), "did you mean `a^2`?"),
        ("a^towr(3)", (1, 4), "unknown name"),
        ("x := a; é", (1, 9), "unknown name `é`"),
        ("x := a\r\n\r\na a\\\n a ?", (4, 4), "unexpected `?`"),
        ("(a b", (1, 1), "never closed"),
        ("(a b]", (1, 5), "another kind"),
        ("a^", (1, 3), "should follow"),
        ("a^(1/2)", (1, 5), "not exact"),
        ("a^2^-1", (1, 4), "negative exponent"),
        ("a^(1 000)", (1, 6), "side by side"),
        ("a^2 + 1", (1, 5), "needs brackets"),
        ("a^2^b", (1, 4), "groups to the right"),
        ("(a, b)", (1, 1), "[x, y]"),
        ("[1, 2]", (1, 1), "--tietze"),
        ("$t~a$", (1, 3), "in LaTeX `~` is a space"),
        ("a \\\\\n b", (1, 3), "ends a row"),
        ("a\\ \nb", (1, 2), "directly before the line break"),
        ("a^-b", (1, 3), "(x^-1)^y"),
        ("t^tower 3", (1, 3), "`tower(...)`"),
        ("a := b", (1, 1), "is a generator"),
        ("a \u{fffd}", (1, 3), "UTF-8"),
    ] {
        match group.parse(text) {
            Err(Error::Located(at)) => {
                assert!((at.line, at.column) == place && at.cause.to_string().contains(cause), "{text}: {at}")
            }
            other => panic!("{text}: {other:?}"),
        }
    }
    assert!(
        "higgman".parse::<britton::AnyGroup>().unwrap_err().to_string().contains("did you mean `higman`?")
    );
}

#[test]
fn an_excerpt_is_short_and_its_caret_is_right() {
    let text = format!("{0}?{0}", "ab".repeat(100_000));
    let message = group("baumslag").parse(&text).unwrap_err().to_string();
    let lines: Vec<&str> = message.lines().collect();
    assert!(lines[0].starts_with("line 1, column 200001:") && message.len() < 250);
    assert_eq!(lines[1].find('?'), lines[2].find('^'));
}

#[test]
fn a_failed_definition_hides_the_old_value() {
    let text = "x := 1; x := a ?; x; x := a^(3^tower(9)); x; x := a A; x";
    assert_eq!(solve("baumslag", Options::default(), text), "error, error, limit, limit, trivial");
}

#[test]
fn definitions_are_evaluated_and_never_expanded() {
    let mut text: String = (1..=4).map(|p| format!("w{p}_0 := a{p}\n")).collect();
    for (n, p) in (1..=500).flat_map(|n| (1..=4).map(move |p| (n, p))) {
        text += &format!("w{p}_{n} := w{0}_{1} a{p} W{0}_{1}\n", p % 4 + 1, n - 1);
    }
    text += "w1_500 = a1^tower(500); w1_500 = a1^tower(499)";
    assert_eq!(solve("higman", Options::default(), &text), "equal, not equal");
}

#[test]
fn what_is_printed_for_a_word_reads_back() {
    let (mut random, rounds) = (Random::new(43), cases(12, 60));
    for name in GROUPS.into_iter().chain(["<n, n1, nn2 | n n1 N = n1^2>"]) {
        let group = group(name);
        let (mut session, names, mut printed) = (Session::new(&group).unwrap(), group.generators(), 0);
        for length in (0..rounds).map(|round| round % 6) {
            let exponents =
                ["1", "-1", "2", "-3", "1", "-1", "2^70", "(5 * tower(6) - 1)", "-(tower(7) + tower(6))"];
            let syllable = |_| format!("{}^{} ", random.pick(&names), random.pick(&exponents));
            let text: String = (0..length).map(syllable).collect();
            for output in [session.reduce(&*text), session.normal(&*text)] {
                match output {
                    Ok(output) => {
                        let (output, g) = (output.unwrap(), group.parse(&text).unwrap());
                        match group.equal(&group.parse(&output).unwrap(), &g) {
                            // A free-by-cyclic group cannot compare letters that are a tower apart.
                            Err(Error::Limit(Limit::Size)) => {}
                            equal => assert_eq!(equal, Ok(true), "{name}: {text} -> {output}"),
                        }
                        assert_eq!(
                            output == "1",
                            group.is_identity(&g).unwrap(),
                            "{name}: {text} -> {output}"
                        );
                        printed += 1;
                    }
                    Err(error) => assert!(error.limit().is_some(), "{name}: {text}: {error}"),
                }
            }
        }
        assert!(printed > rounds / 2, "{name}");
    }
}

/// These are texts as users have stored them. They must keep their meaning in every later version.
#[test]
fn printed_forms_keep_their_meaning() {
    let mut calculator = Calculator::new(Circuit::default());
    for (text, printed) in [
        ("2^400 + 10^30", "2^400 + 1000000000000000000000000000000"),
        ("3 * tower(6) - 1", "2^(tower(5) + 2) - tower(6) - 1"),
        ("5 * 2^(tower(6) + tower(5))", "n1 := tower(6) + 2^65536; 2^(n1 + 2) + 2^n1"),
    ] {
        assert_eq!(calculator.answer(text).unwrap().unwrap(), printed);
        assert_eq!(printed.parse::<britton::Integer>(), text.parse());
    }
    let group = group("baumslag");
    assert_eq!(Session::new(&group).unwrap().normal("T a t b a^3 t").unwrap().unwrap(), "t^-1*a*t*b*a^3*t");
}

fn last_answer(calculator: &mut SwapCalculator, text: &str) -> String {
    Statement::split(text, 1).filter_map(|statement| calculator.answer(statement).unwrap()).last().unwrap()
}

#[test]
fn what_is_printed_for_a_pair_reads_back() {
    let (mut random, mut calculator) = (Random::new(47), SwapCalculator::new(&Budget::default()));
    let integers = ["0", "1", "-3", "12", "tower(6)", "(1 - tower(7))", "-(3 * tower(6) + tower(5))"];
    let mut defined = 0;
    for _ in 0..400 {
        let mut term = String::from("(0,0)");
        for _ in 0..1 + random.below(4) {
            let pair =
                format!("({}/2^{}, {})", random.pick(&integers), random.below(3), random.pick(&integers));
            term =
                format!("{}({term} * {pair}){}", random.pick(&["", "", "swap"]), random.pick(&["", "^-1"]));
        }
        let printed = last_answer(&mut calculator, &term);
        if printed != "undefined" {
            defined += 1;
            assert_eq!(last_answer(&mut calculator, &format!("{printed} = {term}")), "true", "{term}");
            assert_eq!(
                last_answer(&mut calculator, &format!("{printed} * (1,0) = {term}")),
                "false",
                "{term}"
            );
        }
    }
    assert!(defined > 150 && defined < 400);
    assert_eq!(last_answer(&mut calculator, "(1/2 + 3 * 2^-2, 1) * (1/4, 0)"), "(7/4, 1)");
    assert!(calculator.answer("(1/3, 0)").is_err() && calculator.answer("swap((1/2, 0)) * 3").is_err());
}

#[test]
fn files_decode_alike_however_they_are_saved_and_cut() {
    let text = "a₁ b\r\n# é\rt\n";
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let marked = format!("\u{feff}{text}");
    let (little, big) = (u16::to_le_bytes, u16::to_be_bytes);
    for bytes in [
        text.into(),
        marked.clone().into(),
        utf16(text, little),
        utf16(text, big),
        utf16(&marked, little),
        utf16(&marked, big),
    ] {
        for piece in [1, 2, 3, 100] {
            let (mut decoder, mut decoded) = (Decoder::default(), String::new());
            bytes.chunks(piece).for_each(|chunk| decoder.feed(chunk, &mut decoded));
            decoder.finish(&mut decoded);
            assert_eq!(decoded, "a₁ b\n# é\nt\n");
        }
    }
}

#[test]
fn a_printed_presentation_reads_back() {
    let read = |text: &str| Presentation::parse(text, Convention::Paper, &Budget::default()).unwrap();
    let shared = read("<a,b | a^(2^400+2^500) = b^-(2^400+2^500), (a^(2^600+2^700) b)^2>");
    assert!(shared.to_string().contains(":="));
    assert_eq!(read(&shared.to_string()), shared);

    // In base 4, tower(3) is 4^256. A presentation is read in base 2, where it is 16.
    let mut other_base = read("<a | >");
    let circuit = Circuit::new(4, &Budget::default()).unwrap();
    other_base.relators.push(Word::parse("a^tower(3)", &["a"], &circuit).unwrap());
    assert_eq!(read(&other_base.to_string()), read("<a | a^(4^256)>"));
}

#[test]
fn a_cloned_session_keeps_its_own_definitions() {
    let mut session = Session::owning(group("baumslag"), Options::default()).unwrap();
    session.solve("w := a").unwrap();
    let mut copy = session.clone();
    copy.solve("w := b").unwrap();
    copy.solve("v := b").unwrap();
    assert_eq!(session.solve("w = a"), Ok(Some(Verdict::Equal)));
    assert!(session.solve("v").is_err());
    drop(session);
    assert_eq!(copy.solve("w = v"), Ok(Some(Verdict::Equal)));
}

#[test]
fn a_remainder_is_never_negative() {
    let mut calculator = Calculator::new(Circuit::default());
    for (text, value) in
        [("-7 % 3", "2"), ("7 % -3", "1"), ("1 + 2 * 7 % 4", "3"), ("tower(9) % 1000", "736")]
    {
        assert_eq!(calculator.answer(text).unwrap().unwrap(), value, "{text}");
    }
    assert!(calculator.answer("1 % 0").unwrap_err().to_string().contains("by zero"));
    assert_eq!(
        solve("baumslag", Options::default(), "a^(7 % 4) = a^3; a^7 % 4; a % b"),
        "equal, error, error"
    );
    let mut pairs = SwapCalculator::new(&Budget::default());
    assert_eq!(last_answer(&mut pairs, "(7 % 4, 9 % 2)"), "(3, 1)");
    assert!(pairs.answer("(1/2 % 3, 0)").is_err() && pairs.answer("(1, 0) % (1, 0)").is_err());
}
