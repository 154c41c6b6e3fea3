//! Text as other systems print it and people type it: what is read, warned of, and refused.

use britton::{Budget, Calculator, Circuit, Convention, Error, Options, Presentation, Session, Statement};

use crate::common::{Random, group};

/// The answer to each statement. One with a warning ends in `?`, which is all that a definition shows.
fn solve_with(name: &str, options: Options, text: &str) -> String {
    let mut session = Session::owning(group(name), options.for_group(name)).unwrap();
    let mut answers = Vec::new();
    for statement in Statement::split(text, 1) {
        let answer =
            session.solve(statement).map_or("error", |verdict| verdict.map_or("", |found| found.as_str()));
        answers.push(format!("{answer}{}", if session.warnings().is_empty() { "" } else { "?" }));
    }
    answers.retain(|answer| !answer.is_empty());
    answers.join(", ")
}

fn check(name: &str, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(solve_with(name, Options::default(), text), *expected, "{text}");
    }
}

/// The presentation as it prints, with a `?` for each warning.
fn read(text: &str) -> Result<String, Error> {
    let (presentation, warnings) =
        Presentation::parse_with_warnings(text, Convention::Paper, &Budget::default())?;
    Ok(format!("{presentation}{}", "?".repeat(warnings.len())))
}

#[test]
fn foreign_words_are_read() {
    check(
        "bs(1,2)",
        &[
            (
                "t a t^{-1} a^{-2} = e; e = a; a A = 1_G; taTAA = \\varepsilon",
                "equal, not equal, equal, equal",
            ),
            (
                "$t a t^{-1} = a^2.$\n$t a T = a^2$,\n\\mathrm{t} \\Big( a \\Big) T &= a^2",
                "equal, equal, equal",
            ),
            (
                "\"t*a*t^-1*a^-2\"\n'taTAA'\n“a”\n''\n'taT' == 'aa'",
                "trivial, trivial, nontrivial, trivial, equal",
            ),
            (
                "t a T = a^2 = T a^4 t; t a T = a^2 = a; a = t = t; a = a != a",
                "equal, not equal, not equal, error",
            ),
            (
                "t*a*inv(t)*Inverse(a^2); inv(inv(a) t)^2 = T a T a; (t*a).inverse() = A T",
                "trivial, equal, equal",
            ),
            (
                "IdWord; a^2 One(G) = a^2; Id($); G.one(); a*A = Identity(F)",
                "trivial, equal, trivial, trivial, equal",
            ),
            ("gap> w := a*t;;\ngap> w*t^-1*a^-1;\ngap>\ngap> # nothing", "trivial"),
            (
                "sage: w = a*t\nsage: w == a*t\n>>> w = a\n>>> w*a**-1\nIn [3]: w",
                "equal, trivial, nontrivial",
            ),
            ("w ≔ a\nw \\coloneqq w a\nw = a^2", "equal"),
            // None of these may pass for a word.
            (
                "a e t; a ...; a.t; 'a' 't'; G.1; \\bar{a}; inv(a; \\end{equation}",
                "error, error, error, error, error, error, error, error",
            ),
        ],
    );
    check("$\\mathrm{BS}(1,2)$", &[("{\\displaystyle tat^{-1}=a^{2}.}", "equal")]);
    check("FreeGroup(2)", &[("F.1*f1^-1; G.2 = f2; H.1; F.3", "trivial, equal, error, error")]);
    check(
        "<A_5.1, A_5.2, _x1 | >",
        &[("A_5.1*A_5.2/A_5.2 = A_5.1; _x1_x1 = _x1^2; A_5.12", "equal, equal, error")],
    );
    check("<F, F.1 | >", &[("F F.1 = F*F.1; F.1 = F; F F/F = F", "equal, not equal, equal")]);
    check("<σ1, σ2 | >", &[("\\sigma_1\\sigma _{2} = σ₁σ₂; \\sigma_3", "equal, error")]);
}

#[test]
fn a_list_of_words_gets_an_answer_for_each() {
    check(
        "bs(1,2)",
        &[
            ("[ a, t*a*t^-1*a^-2, \n  <identity ...> ]", "nontrivial, trivial, trivial"),
            ("['taTAA', 'a']\n[ \"a\" ]\n[ aA ]", "trivial, nontrivial, nontrivial, trivial"),
            ("(a^2, a/a, (a*t)^5)\n(a/a,)", "nontrivial, trivial, nontrivial, trivial"),
            ("[a**2, a*a**-1, t]", "nontrivial, trivial, nontrivial"),
            ("gap> [ a^1\\\n0*a^-10, t, a ];", "trivial, nontrivial, nontrivial"),
            ("[a,t,t]\n[a, t, t]\n(a^2, t^3)\n[ a, t, t ]^2", "error, error, error, error"),
        ],
    );
    let places: Vec<usize> = Statement::split("a\n[ a, t,\n  t ]\nt", 1).map(|found| found.line()).collect();
    assert_eq!(places, [1, 2, 2, 3, 4]);

    let mut tietze = Options::default();
    tietze.tietze = true;
    let text = "[ 2, 1, -2, \n  -1, -1 \n ]\n(1,\n -1)\n[[1, -1], [2]]\n[1] = [1] = [2]\n[1, 2\n[]";
    assert_eq!(
        solve_with("bs(1,2)", tietze, text),
        "trivial, trivial, trivial, nontrivial, not equal, error, trivial"
    );
}

const WRAPPED: [(&str, &str); 19] = [
    ("\\begin{align}\n t a T &= a^2 \\\\\n &= a a \\\\\n\\end{align}", "equal"),
    ("\\[ a = a \\\\\n A = 1 \\]", "error"),
    ("\\[ a b\n b^{-1} a^{-1} \\]\na", "trivial, nontrivial"),
    ("$$\na b\nB A\n$$\n$a\nA$", "trivial, trivial"),
    ("\\begin{equation*}\n  a b \\label{one}\n  = a b.\n\\end{equation*}", "equal"),
    ("a*b*\nB*A", "trivial"),
    ("(a b # so far\n# and then\nB A)", "trivial"),
    ("w :=\n  a b\nw =\n  a b", "equal"),
    ("gap> w := a*b\n> *B;;\ngap> w = a;", "equal"),
    ("sage: (a*b\n....: *B) == a", "equal"),
    ("a b \\\n\tB A", "trivial"),
    // A mistake costs only its own answer.
    ("(a b\na A\na^\nb", "error, trivial, error, nontrivial"),
    ("[a, b\n\n  a A", "error, trivial"),
    ("a *\nw := a A\nw", "error, trivial"),
    ("$a\n$b$", "nontrivial?, nontrivial"),
    ("\\[ a\n\nA \\]", "nontrivial?, nontrivial"),
    // These lines are answered one by one, though they may have been meant as one.
    ("w := a b\n  B A;\nw = 1;", "nontrivial?, not equal"),
    ("w := a*b\nB*A;\nv := a b\n  B A", "nontrivial?, nontrivial?"),
    ("w := a b\nw;\n  a;\n  b\n  a", "nontrivial, nontrivial, nontrivial, nontrivial"),
];

#[test]
fn a_statement_may_go_on_in_the_next_line() {
    check("baumslag", &WRAPPED);
    for (text, expected) in WRAPPED {
        check("baumslag", &[(&text.replace('\n', "\r\n"), expected), (&format!("{text}\n"), expected)]);
    }
}

#[test]
fn statements_do_not_depend_on_how_the_text_arrives() {
    let lines: Vec<&str> =
        WRAPPED.iter().flat_map(|case| case.0.lines()).chain(["", "[ a, b,", " a ]", "a"]).collect();
    let describe = |statement: Statement| format!("{} {}", statement.line(), statement.text());
    let mut random = Random::new(5);
    for _ in 0..3000 {
        let chosen: Vec<String> = (0..8).map(|_| format!("{}\n", random.pick(&lines))).collect();
        let (mut pending, mut line, mut found) = (String::new(), 1, Vec::new());
        for next in &chosen {
            pending += next;
            let settled: String = pending.drain(..Statement::settled(&pending)).collect();
            found.extend(Statement::split(&settled, line).map(describe));
            line += settled.lines().count();
        }
        found.extend(Statement::split(&pending, line).map(describe));
        assert_eq!(
            found,
            Statement::split(&chosen.concat(), 1).map(describe).collect::<Vec<_>>(),
            "{chosen:?}"
        );
    }
}

const DOUBTFUL: [(&str, &str); 16] = [
    ("a^b^-1 = B a b", "equal?"),
    ("a \\quad A", "trivial?"),
    ("[ a, a^2 ]", "trivial?"),
    ("[a**2, a]", "trivial?"),
    ("a b\tB A", "trivial?"),
    ("ab ~ ba", "nontrivial?"),
    ("ab~ba", "nontrivial?"),
    ("$a =~A$", "equal?"),
    ("a^{-1}^2 = a", "equal?"),
    ("a^-1^2 = A", "equal?"),
    ("a^(-2)^2 = a^4", "equal?"),
    ("ta := b\ntaTAA", "nontrivial?"),
    ("T := b\nt a T A A", "nontrivial?"),
    ("ab := a b\nab Ab", "trivial?"),
    ("w := a; wa := b; wa = b", "equal?"),
    ("gap> a^b = t;", "equal?"),
];

#[test]
fn a_second_likely_reading_gets_a_warning_or_with_strict_an_error() {
    check("baumslag", &DOUBTFUL);
    check("<i, n, v | >", &[("inv(i) = i n v i", "equal?")]);
    let mut strict = Options::default();
    strict.strict = true;
    for (text, _) in DOUBTFUL {
        assert_eq!(solve_with("baumslag", strict, text), "error", "{text}");
    }
    assert_eq!(solve_with("baumslag", strict, "w := a; w := a\tb; w; a"), "error, error, nontrivial");
}

#[test]
fn clean_input_gets_no_warning() {
    let text = "[a, a^2]; [ a, b ]^2; [ a, b ] = 1; \ta b\t; a\t= b; t a ~t ~a; ta~t~a; $a*~b$; a^2^3; t^-2^70; a^a^b
(a^{-1})^2; a^{2^3}; ab := a*b; ab; x := a; X := b; x X; test := a; Test; ta := 3; a^ta; gap> a^2;";
    let answers = solve_with("baumslag", Options::default(), &text.replace("; gap>", "\ngap>"));
    assert!(!answers.contains('?') && !answers.contains("error"), "{answers}");
}

#[test]
fn a_name_never_keeps_a_stale_value() {
    check(
        "baumslag",
        &[
            (
                "w := 1\nW; w W w; [w,w]; w a = a; 1 1; [1,1]",
                "trivial, trivial, trivial, equal, error, error",
            ),
            ("test := a b\ntest Test", "trivial"),
        ],
    );
    for mistake in [
        "w : = b",
        "w =: b",
        "b =: w",
        "w: b",
        "w ::= b",
        "let w := b",
        "w, v := a, b",
        "w\u{fffd} := b",
        "w ≔ ?",
        "w :=",
    ] {
        let text = format!("w := 1\n{mistake}\nw");
        assert_eq!(solve_with("baumslag", Options::default(), &text), "error, error", "{mistake}");
        assert!(Statement::split(mistake, 1).all(|statement| statement.is_definition()), "{mistake}");
    }
}

#[test]
fn a_pasted_result_warns_before_it_replaces_a_name() {
    let warnings = |text: &str| {
        let mut calculator = Calculator::new(Circuit::default());
        let count = |statement| calculator.answer(statement).map(|_| calculator.warnings().len()).unwrap();
        Statement::split(text, 1).map(count).sum::<usize>()
    };
    let printed = Circuit::default().parse("5 * 2^(tower(6) + tower(5))").unwrap().to_string();
    assert_eq!(warnings(&format!("n1 := 7\n{printed}\nn1")), 1);
    assert_eq!(warnings(&format!("{printed}\n{printed}\nn1 := 7; n1 := 8; n1")), 0);
    assert_eq!(
        (warnings("5\t-3"), warnings("5\n+ 3"), warnings("2^{3}^2"), warnings("5\t- 3\n-3\n2^2^2")),
        (1, 1, 1, 0)
    );
}

#[test]
fn foreign_presentations_are_read() {
    for text in [
        "generators = [ a, b ]\nrelators = [\n a^2,\n b^\\\n3 ]",
        "gap> G;\n<fp group on the generators [ a, b ]>\ngap> Display(G);\ngenerators = [ a, b ]\nrelators = [ a^2, b^3 ]",
        "gap> G;\n<fp group on the generators [ a, b ]>\ngap> RelatorsOfFpGroup(G);\n[ a^2, b^3 ]",
        "F := FreeGroup(\"a\", \"b\");; G := F / [ a^2, b^3 ];",
        "FreeGroup([\"a\", \"b\"]) / [ [ a^3, a ], b^3 ]",
        "gap> f := FreeGroup(\"a\", \"b\");\n<free group on the generators [ a, b ]>\ngap> g := f / [ f.1^2,\n> f.b^3 ];",
        "F := FreeGroup(\"a\", \"b\"); b := F.1; a := F.2; n := 3; r := [ b^2, a^n ]; n := 4; G := F/r; a := G.1;",
        "F := FreeGroup(\"a\", \"b\"); x := GeneratorsOfGroup(F); G := F / [ x[1]^2, x[2]^3*One(F) ]; Size(G);",
        "CallFuncList(function() local F, a, b; F := FreeGroup(\"a\", \"b\"); a := F.1; b := F.2;   return F/[a*a, b*b*b]; end,[])",
        "Generators:\r\n   a,b\r\nRelators:\r\n   aa\r\n   bbb\r\n",
        "sage: F.<a,b> = FreeGroup()\nsage: G = F / (a^2, F.1^3); G\nFinitely presented group < a, b | a^2, b^3 >",
        "F = FreeGroup('a,b')\nx, y = F.gens()\nG = F.quotient([x**2, y**3])",
        "from sympy.combinatorics.free_groups import free_group\nF, x, y = free_group(\"a, b\")\nG = FpGroup(F, [x**2, y**3])",
        "G<a,b> := Group<a,b | a^2, b^3>;",
        "> G<a,b> := Group<a,b |\n a^2,\n b^3>;",
        "gap> F := FreeGroup(\"a\", \"b\");\nG := F / [ F.1^2, F.2^3 ];\n<fp group on the generators [ a, b ]>",
        "In [1]: G = M.fundamental_group()\nIn [2]: G\nOut[2]:\nGenerators:\n   a,b\nRelators:\n   aa\n   bbb",
        "G<a,b> := Group< b, a |\n  b^2 = a^3 = Id(G)\n>;",
        "> F<x,y> := FreeGroup(2);\n> G<a,b> := quo<F | x^2, y^3>;",
        "# Z/2 * Z/3\n_RWS := rec(isRWS := true, generatorOrder := [a,b,B],\n inverses := [a,B,b], equations := [[b^2,B]]);",
        "(a,b | a^2, b^3)",
        "{\\displaystyle \\langle a,b \\mathrel{|} a^{2}=b^{3}=1\\rangle .}",
        "\\[ G = \\langle a,b \\mid a^2, b^3 \\rangle. \\]",
        "G := (a, b : a^2 = b^3 = e).",
        "\\{ a, b \\mid a^2, \\\\ b^3 \\}",
        "\\begin{equation} \\pi_1(M) \\cong \\Bigl\\langle a,~b ~\\Big|~ a^2 = 1 \\text{ and } b^3 = 1 \\Bigr\\rangle \\end{equation}",
        "< [ a, b ] | [ a^2, b^3 ] >",
        "<a, b | ['aa', 'bbb']>",
        "<a, b | a^2; b^3>",
        "<a, b |  # two relators\n a^2,\n b^\\\n3>",
    ] {
        assert_eq!(read(text).as_deref(), Ok("<a, b | a^2, b^3>"), "{text}");
    }
    for (text, expected) in [
        ("FreeGroup(2)", "<f1, f2 | >"),
        ("FreeGroup(2, \"x\")", "<x1, x2 | >"),
        ("F = FreeGroup(2)", "<x0, x1 | >"),
        ("FreeGroup(2, 'y')", "<y0, y1 | >"),
        ("Free Group on generators {a, t}", "<a, t | >"),
        ("<free group on the generators [ _x1, _x2 ]>", "<_x1, _x2 | >"),
        ("<free group on the generators (a,)>", "<a | >"),
        ("<free group of rank zero>", "< | >"),
        ("Generators:\n   \nRelators:\n   ", "< | >"),
        ("generators = [ S_3.1 ]\nrelators = [\n S_3.1^2 ]", "<S_3.1 | S_3.1^2>"),
        ("<a,b,c | [ a^2, b^3, c^5 ]>", "<a, b, c | a^2, b^3, c^5>"),
        ("\\langle \\sigma_1, \\tau \\mid \\sigma_1^2 = \\tau \\rangle", "<σ1, τ | σ1^2*τ^-1>"),
        (
            "_RWS := rec(generatorOrder := [g1,g2], inverses := [g2,g1], equations := [[g1^3,IdWord]]);",
            "<g1, g2 | g1*g2, g1^3>",
        ),
        // These languages have their own convention.
        ("F := FreeGroup(2); G := F / [ F.1^F.2 ];", "<f1, f2 | f2^-1*f1*f2>"),
        ("Group<a,b | (a,b)>", "<a, b | a^-1*b^-1*a*b>"),
        // And these have a second reading.
        ("<a,b | [ a^2, b ]>", "<a, b | a^2*b*a^-2*b^-1>?"),
        ("<a,b | [ a, b ], a>", "<a, b | a*b*a^-1*b^-1, a>"),
        ("<a,b | a^2\nb^3>", "<a, b | a^2*b^3>?"),
        ("<a,b | a^2\tb^3>", "<a, b | a^2*b^3>?"),
        ("<a,b |\n a^2*\nb^3\n>", "<a, b | a^2*b^3>"),
        ("\\langle a,b \\mid a^2,~ab \\rangle", "<a, b | a^2, a^-1*b>?"),
    ] {
        assert_eq!(read(text).as_deref(), Ok(expected), "{text}");
    }
}

#[test]
fn what_is_not_understood_is_refused_at_its_place() {
    for (text, place, cause) in [
        ("<fp group on the generators [ a, t ]>", (1, 1), "Display(G)"),
        ("<fp group on the generators [ a, t ]>\n[ a, t, a ]", (1, 1), "Display(G)"),
        ("Group( [ a, t ] )", (1, 1), "relators are left out"),
        ("F / [ a^2, b^3 ]", (1, 1), "FreeGroup"),
        ("F := FreeGroup(2);\nr := [ F.1 ];\nAdd(r, F.2);\nG := F / r;", (3, 1), "not understood"),
        ("F := FreeGroup(2); G := F / [ F.1 ];\nH := G / [ G.2 ];", (2, 6), "second quotient"),
        ("F := FreeGroup(2); G := F / [ F.1 ];\nH := DerivedSubgroup(G);", (2, 6), "`DerivedSubgroup`"),
        ("F := FreeGroup(2);\nG := F / [ F.3 ];", (2, 12), "no such generator"),
        ("F := FreeGroup(\"a\", \"b\"); a := F.2;\nG := F / [ ab ];", (2, 12), "not known"),
        ("generators = [ a ]\nrelators = [\n a^2,\n c ]", (4, 2), "unknown name `c`"),
        ("Generators: a,b Relators: aab abAB", (1, 27), "two entries"),
        ("_RWS := rec(generatorOrder := [a,b], inverses := [a,], equations := []);", (1, 34), "no group"),
        ("\\langle \\alpha \\mid \\alpha^2, \\beta \\rangle", (1, 31), "unknown name `β`"),
        ("<a,b | [a,b,b]>", (1, 12), "at most two"),
    ] {
        let Err(Error::Located(at)) = read(text) else { panic!("{text}: {:?}", read(text)) };
        assert!((at.line, at.column) == place && at.cause.to_string().contains(cause), "{text}: {at}");
    }
    assert!(read("FreeGroup(1000000000000)").unwrap_err().limit().is_some());
}

#[test]
fn a_tower_that_changes_its_base_gets_a_warning() {
    let warns = |text| Presentation::tower_warning(text, &group(text)).is_some();
    assert!(warns("<a,t | t a T = a^(tower(1) + 1)>"));
    assert!(!warns("<a,t | t a T = a^tower(1)>") && !warns("<a,t | t a T = a^3> # tower(1)"));
}

#[test]
fn every_kind_of_open_bracket_goes_on_in_the_next_line() {
    for [open, close] in [['(', ')'], ['[', ']'], ['{', '}']] {
        let text = format!("a {open}b, a\nb{close} a\n");
        assert_eq!(britton::Statement::split(&text, 1).count(), 1, "{text}");
    }
}

#[test]
fn an_invisible_space_does_not_hide_a_list() {
    for list in ["[ a, b, a*b ]", "\u{200b}[ a, b, a*b ]", "\u{feff} [ a, b, a*b ]\u{2060}"] {
        assert_eq!(britton::Statement::split(list, 1).count(), 3, "{list}");
    }
}

#[test]
fn an_invisible_space_changes_neither_a_prompt_nor_the_end_of_a_line() {
    for invisible in ['\u{200b}', '\u{2060}', '\u{feff}'] {
        for (text, expected) in WRAPPED.iter().filter(|case| !case.0.contains("\\\n")) {
            let spaced = format!("{invisible}{}", text.replace('\n', &format!("{invisible}\n{invisible}")));
            check("baumslag", &[(&spaced, expected)]);
        }
        check(
            "baumslag",
            &[(&format!("a; {invisible}gap> a*A;\nIn {invisible}[1]: b"), "nontrivial, trivial, nontrivial")],
        );
        let program = format!("gap> F := FreeGroup(2);{invisible}\ngap> G := F /{invisible}\n> [ F.1^2 ];");
        assert_eq!(read(&program).as_deref(), Ok("<f1, f2 | f1^2>"));
    }
}

#[test]
fn square_brackets_are_no_commutator_in_a_program() {
    for relators in ["[a^2, b^3]", "{ a^2, b^3 }", "[a^2], [], b^3", "[a^3 = a, b^3]", "r"] {
        let text = format!("F<a,b> := FreeGroup(2); r := [a^2, b^3]; G := quo<F | {relators}>;");
        assert_eq!(read(&text).as_deref(), Ok("<a, b | a^2, b^3>"), "{text}");
    }
    for (text, advice) in [
        ("F<a,b> := FreeGroup(2); G := quo<F | [a, b]^2>;", "`(u, v)`"),
        ("F<a,b> := FreeGroup(2); G := quo<F | [[a, b]]>;", "`(u, v)`"),
        ("G<a,b> := Group<a,b | [a^2, b^3]>;", "`(u, v)`"),
        ("F := FreeGroup(2); G := F / [ [F.1, F.2] * F.1 ];", "`Comm(u, v)`"),
        ("F.<a,b> = FreeGroup(); w = a * [a, b]; G = F / [w]", "make a list"),
    ] {
        assert!(read(text).unwrap_err().to_string().contains(advice), "{text}");
    }
    // These are in our own notation too.
    for text in ["Group<a,b | [a,b]>", "G := Group<a,b | [ a, b ]>;"] {
        assert_eq!(read(text).as_deref(), Ok("<a, b | a*b*a^-1*b^-1>?"), "{text}");
    }
}

#[test]
fn only_magma_has_comments_with_slashes() {
    for text in [
        "G<a,b> := Group<a,b | a^2, // an involution\n b^3>;",
        "/* #G is infinite;\n so is // this */ G<a,b> := Group<a,b | a^2, /* a, */ b^3>; // b /*",
        "> F<a,b> := FreeGroup(2); // free\n> G := quo<F | a^2, b^3>; /**/",
    ] {
        assert_eq!(read(text).as_deref(), Ok("<a, b | a^2, b^3>"), "{text}");
    }
    for text in [
        "F.<a,b> = FreeGroup() # like quo<F | ...>\nn = 7 // 2\nG = F / [a^n]",
        "G<a,b> := Group<a,b | a^2>; /* b^3",
        "<a, b | a^2 // b\n>",
    ] {
        assert!(read(text).is_err(), "{text}");
    }
}

#[test]
fn a_variable_holds_what_it_was_given_last() {
    for text in [
        "F := FreeGroup(\"a\", \"b\");; a := F.2;; AssignGeneratorVariables(F);; G := F / [a^2, b^3];",
        "F := FreeGroup(\"a\", \"b\");; AssignGeneratorVariables(F);; G := F / [aa, bbb];",
        "F := FreeGroup(\"a\", \"b\");; AssignGeneratorVariables(F);; x := a;; a := b;; G := F / [x^2, a^3];",
        "F = FreeGroup('a, b'); b, a = F.gens(); F.inject_variables(); G = F / [a^2, b^3]",
        "a = 1; F.<a,b> = FreeGroup(); G = F / [a^2, b^3]",
        "a := 1; F<a,b> := FreeGroup(2); G := quo<F | a^2, b^3>;",
        "a := 1; G<a,b> := Group<a,b | a^2, b^3>;",
    ] {
        assert_eq!(read(text).as_deref(), Ok("<a, b | a^2, b^3>"), "{text}");
    }
}

#[test]
fn a_quotient_in_sage_keeps_the_names_of_its_generators() {
    for (names, expected) in
        [("b,a", "<a, b | a^2, b^3>"), ("c,A", "<a, b | a^2, b^3>"), ("x,y", "<x, y | x^2, y^3>")]
    {
        let text = format!("F.<a,b> = FreeGroup(); G.<{names}> = F / [a^2, b^3]");
        assert_eq!(read(&text).as_deref(), Ok(expected), "{text}");
    }
    let magma = "F<a,b> := FreeGroup(2); G<b,a> := quo<F | a^2, b^3>;";
    assert_eq!(read(magma).as_deref(), Ok("<b, a | b^2, a^3>"));
}

#[test]
fn a_remainder_in_sage_has_the_sign_of_the_divisor() {
    // The values are Python's.
    for (x, divisor, remainder) in [(7, 4, 3), (-7, 4, 1), (7, -4, -1), (-7, -4, -3), (8, -4, 0)] {
        let program = format!(
            "F.<a> = FreeGroup(); d = {divisor}; n = {x} % d; G = F / [a^(10 + n), a^(10 + {x} % d)]"
        );
        assert_eq!(read(&program), Ok(format!("<a | a^{0}, a^{0}>", 10 + remainder)));
        let statements =
            format!("sage: a^({x} % {divisor}) == a^{remainder}; a^({x} % {divisor}) == a^{remainder}");
        check("bs(1,2)", &[(&statements, "equal, equal")]);
    }
    let mut calculator = Calculator::new(Circuit::default());
    assert_eq!(calculator.answer(">>> 7 % -4").unwrap().unwrap(), "-1");
    assert_eq!(calculator.answer("7 % -4").unwrap().unwrap(), "3");
}

#[test]
fn generators_are_numbered_as_in_the_system_that_the_text_is_from() {
    for name in [
        "F := FreeGroup(\"a\", \"b\");; G := F / [ F.1^2, F.2^3 ];",
        "generators = [ a, b ]\nrelators = [ a^2, b^3 ]",
        "Group<a,b | a^2, b^3>",
    ] {
        check(name, &[("G.1 = a; F.2^2 G.1 = B a; G.0; G.3; H.1", "equal, equal, error, error, error")]);
        check(name, &[("sage: G.1 == b", "equal")]);
    }
    for name in ["F.<a,b> = FreeGroup(); G = F / [a^2, b^3]", "Finitely presented group < a, b | a^2, b^3 >"]
    {
        check(name, &[("G.0 = a; G.1 = b; G.2", "equal, equal, error")]);
    }
    check("F = FreeGroup('f1, f2')", &[("F.1 = f2", "equal")]);
    check("FreeGroup(\"a\", \"b\")", &[("G.1", "error")]);
    check("baumslag", &[("G.1\ngap> G.1 = a;\nsage: G.1 == b\ngap> G.3;", "error, equal, equal, error")]);
    check("generators = [ F.2, F.3 ]\nrelators = [ ]", &[("G.1 = F.2; F.1", "equal, error")]);
}

#[test]
fn a_subgroup_is_read_in_its_usual_spellings() {
    let free = group("<a, b | >");
    let list = |text: &str| {
        let mut session = Session::new(&free).unwrap();
        let elements = session.list(text)?;
        let words: Vec<String> = elements.iter().map(|g| session.text(g).unwrap()).collect();
        Ok::<_, Error>(words.join(", ") + &"?".repeat(session.warnings().len()))
    };
    for text in [
        "<a^2, ab>",
        "⟨a², ab⟩",
        "$\\left\\langle a^{2}, ab \\right\\rangle$",
        "Group([ a^2, a*b ])",
        "gap> Group( [a^2,\n> a*b] );",
        "c := ab; <a^2, c>",
        "<\n a^2,\n ab\n>",
    ] {
        assert_eq!(list(text).as_deref(), Ok("a^2, a*b"), "{text}");
    }
    for (text, expected) in [
        ("<>", ""),
        ("Group([ ])", ""),
        ("<identity ...>", "1"),
        ("<identity>, a, <identity>", "1, a, 1"),
        ("<a, <identity ...>>", "a, 1"),
        ("<[a,b]>", "a*b*a^-1*b^-1"),
        ("[[a,b]]", "a*b*a^-1*b^-1"),
        ("[a,b], a", "a*b*a^-1*b^-1, a"),
        ("[a,b]\na", "a*b*a^-1*b^-1, a"),
        ("[ a, b, a ]", "a, b, a"),
    ] {
        assert_eq!(list(text).as_deref(), Ok(expected), "{text}");
    }
    for text in ["[a,b]", "[a, b]", "[ a, b ]", " [a ,b] # two", "c := b; [a,c]"] {
        assert_eq!(list(text).as_deref(), Ok("a*b*a^-1*b^-1?"), "{text}");
    }
    for text in ["<a, b", "a, b>", "<<a>>", "<a | a^2>", "<a> <b>", "Group([a, b], a)"] {
        assert!(list(text).is_err(), "{text}");
    }
}

#[test]
fn images_that_look_additive_get_a_warning() {
    let source = Presentation::parse("<a, b | abaB>", Convention::Paper, &Budget::default()).unwrap();
    for (target, images, warnings) in [
        ("cyclic(3)", "a -> 1, b -> 1", 1),
        ("<x | >", "b \\mapsto 1, a ↦ 1", 1),
        ("cyclic(3)", "a -> 1, b -> a", 0),
        ("cyclic(3)", "a -> a^0, b -> a^0", 0),
        ("sl2z", "a -> 1, b -> 1", 0),
    ] {
        let mut session = Session::owning(group(target), Options::default()).unwrap();
        let answer = session.homomorphism(&source, images).unwrap().unwrap();
        assert_eq!(
            (answer.verdict.as_str(), session.warnings().len()),
            ("homomorphism", warnings),
            "{images}"
        );
    }
}
