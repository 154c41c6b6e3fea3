//! The program: outputs, exit codes, and its manners in a pipeline.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};

fn start(arguments: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_britton"));
    command
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

/// Standard output, standard error and the exit code.
pub fn run(arguments: &[&str], input: impl Into<Vec<u8>>) -> (String, String, i32) {
    let (mut child, input) = (start(arguments), input.into());
    let mut stdin = child.stdin.take().unwrap();
    std::thread::spawn(move || stdin.write_all(&input));
    let output = child.wait_with_output().unwrap();
    (
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
        output.status.code().unwrap(),
    )
}

#[test]
fn each_command_answers() {
    let cases: [(&[&str], &str); 10] = [
        (&["solve", "taTAA", "", "a = b", "-g", "BS(1, 2)", "--jobs", "1"], "trivial\ntrivial\nerror\n"),
        (&["reduce", "-g", "baumslag", "b a^3 B; aA"], "t^3\n1\n"),
        (&["normal", "-g", "<x, y | x^2 = y^3>", "y^4", "x^2 y"], "y*x^2\ny*x^2\n"),
        (&["calc", "-2^2", "tower(9) > 1", "--base", "3"], "-4\ntrue\n"),
        (&["swap", "(3,2)^-1", "swap(1/2,0)"], "(-3/4, -2)\nundefined\n"),
        (&["growth", "-g", "free(2)", "--radius", "2"], "1\n4\n12\n"),
        (&["growth", "-g", "bs(1,2)", "--radius", "2", "--generators", "a, Comm(a,t)"], "1\n4\n4\n"),
        (
            &["groups", "-g", "<x,y | Y x y = x^2>"],
            "<x, y | y^-1*x*y*x^-2>\nrecognised as bs(1,2): a = x, t = y^-1\n",
        ),
        (&["solve", "-g", "higman", "--tietze", "[2,1,-2,-1,-1]"], "trivial\n"),
        (&["solve", "-g", "sl2z", "--json", "s^4"], "{\"line\":1,\"result\":\"trivial\"}\n"),
    ];
    for (arguments, expected) in cases {
        assert_eq!(run(arguments, "").0, expected, "{arguments:?}");
    }
    assert_eq!(run(&["groups"], "").0.lines().count(), 10);
}

#[test]
fn a_bad_line_costs_only_its_own_answer() {
    let solve = |input| run(&["solve", "-g", "baumslag"], input);
    let (out, messages, code) = solve("a\n(a b)^(10^15)\n1");
    assert_eq!((&*out, code), ("nontrivial\nlimit\ntrivial\n", 3));
    assert!(messages.starts_with("limit: line 2, column 6:"), "{messages}");
    let (out, messages, code) = solve("(a b)^(10^15)\n\na ?\n1\n");
    assert_eq!((&*out, code), ("limit\nerror\ntrivial\n", 2));
    assert!(messages.contains("error: line 3, column 3:"), "{messages}");
    let (out, ..) = run(&["calc", "--json"], "1 +");
    assert!(
        out.starts_with("{\"column\":4,\"line\":1,\"message\":") && out.ends_with("\"result\":\"error\"}\n"),
        "{out}"
    );
}

#[test]
fn what_stops_the_whole_run_has_a_message_and_a_code() {
    let cases: [(&[&str], i32, &str); 5] = [
        (&["solve", "-g", "higgman", "a"], 2, "did you mean `higman`?"),
        (&["solve", "-g", "higman(10^12)", "a1"], 3, "memory"),
        (&["calc", "-f", "no such file"], 2, "cannot read no such file"),
        (&["calc", "--base", "1", "1"], 2, "at least 2"),
        (&["calc", "--max-memory", "lots", "1"], 2, "positive size"),
    ];
    for (arguments, expected, cause) in cases {
        let (out, messages, code) = run(arguments, "");
        assert!(out.is_empty() && code == expected && messages.contains(cause), "{arguments:?}: {messages}");
    }
}

#[test]
fn the_convention_is_noted_once_and_only_where_it_matters() {
    let notes =
        |arguments: &[&str], input| run(&[&["solve"], arguments].concat(), input).1.matches("note:").count();
    assert_eq!(notes(&["-g", "baumslag"], "a^b\n[a,b]"), 1);
    assert_eq!(notes(&["-g", "<a,b | [a,b]>"], "a"), 1);
    assert_eq!(notes(&["-g", "baumslag"], "a^2 Comm(a,b)"), 0);
    assert_eq!(notes(&["-g", "baumslag", "--convention", "paper"], "a^b"), 0);
}

#[test]
#[ignore = "slow without optimisation"]
fn threads_change_nothing_in_the_output() {
    let mut input = String::new();
    for line in 0..40_000 {
        input += &match line % 9973 {
            0 => format!("x := b a^{line} B\n"),
            1 => "x ?\n".into(),
            2 => "(a b)^(10^15)\n".into(),
            // Fits the budget, but no thread's share of it.
            3 => "(a b)^150000 (a b)^-150000 x\n".into(),
            _ => format!("x t^{line}\n"),
        };
    }
    let with = |jobs| run(&["reduce", "-g", "baumslag", "--max-memory", "32M", "--jobs", jobs], &*input);
    let alone = with("1");
    assert_eq!(alone.0.lines().nth(9974), Some("t^9973"));
    assert_eq!(alone.0.lines().last(), Some("t^79891"));
    assert!(with("2") == alone && with("5") == alone);
}

#[test]
fn answers_come_as_lines_arrive_and_a_closed_pipe_is_quiet() {
    let mut child = start(&["calc"]);
    let (mut stdin, mut stdout) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
    for (line, expected) in [("1\n", "1\n"), ("x := 6\nx * 7\n", "42\n")] {
        stdin.write_all(line.as_bytes()).unwrap();
        let mut answer = String::new();
        stdout.read_line(&mut answer).unwrap();
        assert_eq!(answer, expected);
    }
    drop(stdout);
    stdin.write_all(b"2\n").unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn a_line_longer_than_the_budget_is_skipped() {
    let long = "aA".repeat(1 << 20);
    let solve = |input: String| run(&["solve", "-g", "baumslag", "--max-memory", "300K"], input);
    let (out, messages, code) = solve(format!("a\n{long}\n?\n1\n"));
    assert_eq!((&*out, code), ("nontrivial\nlimit\nerror\ntrivial\n", 2));
    assert!(messages.contains("line 3, column 1"), "{messages}");
    assert_eq!(solve(format!("x := a\nx := {long}\nx\n")).0, "limit\n");
}

#[test]
fn files_are_read_as_windows_saves_them() {
    let utf16 =
        |text: &str| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    assert_eq!(run(&["solve", "-g", "baumslag"], utf16("t\u{a0}a T A²\r\nb\r\n")).0, "trivial\nnontrivial\n");
    let drawing = run(&["dot", "2^70 - 1"], "").0.replace('\n', "\r\n");
    assert_eq!(run(&["circuit"], utf16(&drawing)).0, "power circuit\n2^70 - 1 = 1180591620717411303423\n");
    let (out, messages, _) = run(&["solve", "-g", "baumslag"], *b"a\xb7b\n1 # caf\xe9\n");
    assert!(out == "error\ntrivial\n" && messages.contains("save the file as UTF-8"));
}

#[test]
fn circuit_tells_what_a_dag_is() {
    let dag = "digraph { p -> one; q -> uno; m [marking=0]; m -> p; m -> q }";
    let reduced = run(&["circuit", "--reduce"], dag).0;
    assert_eq!(run(&["circuit"], reduced).0, "power circuit\nm = 4\n");
    let (out, _, code) = run(&["circuit"], "digraph { half -> one [digit=-1] }");
    assert_eq!((&*out, code), ("not a power circuit: node half has a negative exponent\n", 0));
    let (_, messages, code) = run(&["circuit"], "digraph { a -> a }");
    assert!(code == 2 && messages.contains("cycle through node a"));
    // t^τ(6) a³ b = a^(3 · τ(7)) t^τ(6) b
    let word = run(&["dot", "-g", "baumslag", "b a^tower(6) B a^3 b"], "").0;
    assert_eq!(run(&["circuit"], word).0, "power circuit\ne1 = 2^(tower(6) + 2) - tower(7)\ne2 = tower(6)\n");
}

#[test]
fn a_warning_goes_to_standard_error_into_json_or_becomes_an_error() {
    let solve = |flags: &[&str], input| run(&[&["solve", "-g", "baumslag"], flags].concat(), input);
    let (out, messages, code) = solve(&[], "a\na b\tB A");
    assert_eq!((&*out, code), ("nontrivial\ntrivial\n", 0));
    assert!(messages.starts_with("warning: line 2, column 5:") && messages.contains("`u*v`"), "{messages}");
    let (out, messages, code) = solve(&["--strict"], "a b\tB A\na");
    assert!(out == "error\nnontrivial\n" && code == 2 && messages.starts_with("error: line 1"), "{messages}");
    assert_eq!(run(&["calc", "--strict"], "5\t-3").0, "error\n");
    let dag = "digraph { m [marking=0]; m -> one [sign=-1] }";
    let (out, messages, _) = run(&["circuit"], dag);
    assert!(out == "power circuit\nm = 1\n" && messages.starts_with("warning:"), "{messages}");
    assert_eq!(run(&["circuit", "--strict"], dag).2, 2);

    // A definition has no answer, so its warning goes with the next.
    let warned = |out: String| out.lines().map(|line| line.contains("\"warning\":\"")).collect::<Vec<_>>();
    assert_eq!(
        warned(solve(&["--json"], "a\na\tb\na\nw := a\tb\nw\nw").0),
        [false, true, false, true, false]
    );
    let group = "<a,b | a^2\nb^3>";
    assert_eq!(warned(run(&["solve", "-g", group, "--json"], "a\nb").0), [true, true]);
    for command in [&["solve", "a"][..], &["groups"], &["growth", "--radius", "1"]] {
        assert_eq!(run(&[command, &["-g", group]].concat(), "").1.matches("warning:").count(), 1);
        let (out, _, code) = run(&[command, &["-g", group, "--strict"]].concat(), "");
        assert_eq!((&*out, code), ("", 2));
    }
}

#[test]
#[ignore = "slow without optimisation"]
fn wrapped_statements_and_their_warnings_survive_blocks_and_threads() {
    let input =
        "[ a, aA,\n  b ]\n\\[ a\nA \\]\nw := a b\n  B A;\n".repeat(40) + &"a*\nA\nb\n  a;\n".repeat(50_000);
    let with = |flags: &[&str]| run(&[&["solve", "-g", "baumslag", "--json"], flags].concat(), &*input);
    let alone = with(&["--jobs", "1"]);
    assert_eq!(alone.0.lines().count(), 5 * 40 + 3 * 50_000);
    assert_eq!(alone.0.matches("\"trivial\"").count(), 2 * 40 + 50_000);
    assert_eq!(alone.0.matches("\"warning\"").count(), 40 + 50_000);
    assert!(with(&["--jobs", "3"]) == alone && with(&["--max-memory", "1M"]) == alone);
}

#[test]
fn an_unclosed_bracket_gets_its_error_though_no_more_lines_come() {
    let mut child = start(&["calc"]);
    let (mut stdin, mut stdout) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
    stdin.write_all(b"(1 + 2\n").unwrap();
    let mut answer = String::new();
    stdout.read_line(&mut answer).unwrap();
    assert_eq!(answer, "error\n");
    drop(stdin);
    assert_eq!(child.wait().unwrap().code(), Some(2));
}

#[test]
fn the_name_of_a_file_may_look_like_a_negative_number() {
    let folder = env!("CARGO_TARGET_TMPDIR");
    std::fs::write(format!("{folder}/-1.txt"), "2 + 3\n").unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_britton"));
    let output = command.current_dir(folder).args(["calc", "-f", "-1.txt"]).output().unwrap();
    assert_eq!(output.stdout, b"5\n");
}

#[test]
fn a_group_can_come_from_a_file() {
    let path = format!("{}/trefoil.g", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(
        &path,
        "\u{feff}# the trefoil\r\nF := FreeGroup(\"x\", \"y\");\r\nG := F / [ x^2/y^3 ];\r\n",
    )
    .unwrap();
    assert_eq!(run(&["solve", "--group-file", &path], "x^2 = y^3").0, "equal\n");
    assert_eq!(run(&["growth", "--group-file", &path, "--radius", "1"], "").0, "1\n4\n");
    assert_eq!(run(&["reduce", "--group-file", "-", "b a B"], "# by name\nbaumslag\n").0, "t\n");
    for (arguments, cause) in [
        (&["solve", "--group-file", "-"][..], "both"),
        (&["groups", "--group-file", "-"], "is empty"),
        (&["solve", "--group-file", "no such file"], "cannot read no such file"),
        (&["solve", "--group-file", &path, "-g", "higman"], "cannot be used with"),
        (&["solve", "a"], "required"),
    ] {
        let (_, messages, code) = run(arguments, "");
        assert!(code == 2 && messages.contains(cause), "{messages}");
    }
}

#[test]
fn completions_and_the_man_page_know_the_flags() {
    for shell in ["bash", "zsh", "fish"] {
        assert!(run(&["completions", shell], "").0.contains("group-file"), "{shell}");
    }
    let page = run(&["man"], "").0;
    assert!(
        page.contains(".SH \"BRITTON GROWTH\"")
            && page.contains("\\-\\-radius")
            && page.contains("\\-\\-strict")
    );
}

#[test]
fn a_group_has_a_size_and_an_abelianisation_even_if_it_is_refused() {
    let braids = "<a, b, c | aba = bab, bcb = cbc, ac = ca>";
    let cases: [(&[&str], &str); 7] = [
        (&["size", "--group-file", "-"], "6\n"),
        (&["size", "-g", braids], "infinite\n"),
        (&["size", "-g", "cyclic(7)", "--json"], "{\"result\":\"7\"}\n"),
        (&["abelianise", "-g", braids], "Z\n"),
        (&["abelianize", "--group-file", "-"], "Z/2\n"),
        (&["abelianise", "-g", "<a, b | a^b = a^3>", "--convention", "gap"], "Z/2 x Z\n"),
        (
            &["abelianise", "-g", "bs(1,3)", "--json"],
            "{\"free_rank\":1,\"result\":\"Z/2 x Z\",\"torsion\":[\"2\"]}\n",
        ),
    ];
    for (arguments, expected) in cases {
        assert_eq!(
            run(arguments, "<a, b | a^2, b^3, abab>"),
            (expected.into(), String::new(), 0),
            "{arguments:?}"
        );
    }
}

#[test]
fn a_subgroup_has_an_index_and_a_drawing() {
    let index = |arguments: &[&str]| run(&[&["index", "-g", "psl2z", "--subgroup"], arguments].concat(), "");
    // The first is the congruence subgroup of level 2, with the quotient S₃.
    assert_eq!(index(&["(su)^2, (sU)^2"]), ("6\n".into(), String::new(), 0));
    assert_eq!(index(&["<su>"]).0, "infinite\n");
    assert_eq!(index(&["[2], [1, 2, 1]", "--tietze", "--json"]).0, "{\"result\":\"2\"}\n");
    let drawing = index(&["u, sus", "--dot"]).0;
    assert!(drawing.starts_with("digraph {") && drawing.contains("picture=subgroup"), "{drawing}");
}

#[test]
#[ignore = "slow without optimisation"]
fn a_question_about_a_whole_group_can_fail_in_each_way() {
    let cases: [(&[&str], &str, i32, &str); 7] = [
        // This group is infinite, but it does not split.
        (
            &["size", "-g", "<a, b | a^2, b^3, (ab)^7, (abAB)^12>"],
            "unknown\n",
            3,
            "the abelianisation is finite",
        ),
        (&["abelianise", "-g", "<a | a^tower(9)>"], "limit\n", 3, "memory"),
        (&["size", "-g", "higgman"], "", 2, "did you mean `higman`?"),
        (&["size", "-g", "<a, b | a^2\n b^3>", "--strict"], "", 2, "two relators"),
        (&["abelianise"], "", 2, "--group"),
        (&["index", "-g", "sl2z"], "", 2, "--subgroup"),
        (&["index", "-g", "sl2z", "--subgroup", "s, v"], "", 2, "unknown name `v`"),
    ];
    for (arguments, result, expected, cause) in cases {
        let (out, messages, code) = run(arguments, "");
        assert!(
            out == result && code == expected && messages.contains(cause),
            "{arguments:?}: {out}{messages}"
        );
    }
}

#[test]
fn the_further_questions_are_answered_with_their_witnesses() {
    let cases: [(&[&str], &str); 11] = [
        (&["conjugate", "-g", "baumslag", "b a B ~ t", "a, 1"], "conjugate\nnot conjugate\n"),
        (&["conjugate", "-g", "free(2)", "--tietze", "--witness", "[1, 2], [1, 2]"], "conjugate by 1\n"),
        (&["order", "-g", "sl2z", "w := s u", "s", "w"], "4\ninfinite\n"),
        (&["member", "-g", "higman", "--subgroup", "a1, a3", "a2 a1 A2", "a2"], "member\nnot member\n"),
        (&["member", "-g", "free(2)", "--subgroup", "", "1", "x1"], "member\nnot member\n"),
        (
            &[
                "member",
                "-g",
                "free(2)",
                "--subgroup",
                "[1, 1], [2]",
                "--tietze",
                "--witness",
                "--json",
                "[2, 1, 1]",
            ],
            "{\"line\":1,\"result\":\"member\",\"witness\":\"h2*h1\"}\n",
        ),
        (
            &["hom", "--from", "<x, y | x^2, y^3, (x y)^7>", "-g", "psl2z", "--witness", "x -> 1, y -> u"],
            "not a homomorphism at x*y*x*y*x*y*x*y*x*y*x*y*x*y\n",
        ),
        (&["hom", "--from", "baumslag", "-g", "free(1)", "a -> 1, b -> x1"], "homomorphism\n"),
        (&["growth", "-g", "cyclic(4)", "--radius", "2", "--words"], "1\na, a^-1\na^2\n"),
        (
            &["growth", "-g", "cyclic(6)", "--radius", "1", "--words", "--generators", "a^2", "--json"],
            "{\"radius\":0,\"size\":1,\"words\":[\"1\"]}\n\
             {\"radius\":1,\"size\":2,\"words\":[\"(a^2)\",\"(a^2)^-1\"]}\n",
        ),
        (
            &["solve", "-g", "bs(1,2)", "--explain", "--json", "t a T = a^2"],
            "{\"conclusion\":\"Nothing is left.\",\"line\":1,\"more_steps\":0,\"result\":\"equal\",\"steps\":[{\
             \"first\":1,\"image\":\"a^2\",\"last\":3,\"reason\":\"pinch of t\",\"subword\":\"t*a*t^-1\"}],\
             \"word\":\"t*a*t^-1*a^-2\"}\n",
        ),
    ];
    for (arguments, expected) in cases {
        assert_eq!(run(arguments, ""), (expected.into(), String::new(), 0), "{arguments:?}");
    }
}

#[test]
fn threads_share_the_subgroup_and_the_definitions() {
    let input = format!("w := x^3\n{}", "w y\nw x y\n".repeat(5000));
    let (out, ..) =
        run(&["member", "-g", "<x, y | >", "--subgroup", "x^2, y", "--witness", "-j", "3"], input);
    assert_eq!(out, "not member\nmember as h1^2*h2\n".repeat(5000));
}

#[test]
fn no_and_no_method_and_no_memory_are_three_outcomes() {
    let (out, messages, code) =
        run(&["member", "-g", "higman", "--subgroup", "a1 a2, a3 a4"], "w := a1\nw\n?");
    assert_eq!((&*out, code), ("unknown\nerror\n", 2));
    assert!(
        messages.starts_with("unknown: line 2, column 1: there is no method") && !messages.contains("memory"),
        "{messages}"
    );

    let (out, messages, code) = run(&["solve", "-g", "baumslag"], "w := (a b)^tower(9)\nw\na^(3^tower(9))");
    assert_eq!((&*out, code), ("limit\nlimit\nlimit\n", 3));
    assert_eq!(messages.matches("no budget would do").count(), 2, "{messages}");
    assert!(!messages.contains("--max-memory"), "{messages}");
    assert!(!run(&["solve", "-g", "free(10^15)", "1"], "").1.contains("--max-memory"));

    let (out, messages, _) = run(&["solve", "-g", "baumslag", "--max-memory", "1M", "(a b)^(10^6)"], "");
    assert!(
        out == "limit\n" && messages.contains("--max-memory") && !messages.contains("no budget"),
        "{messages}"
    );

    let (out, messages, code) = run(&["member", "-g", "baumslag", "--subgroup", "a, c", "a"], "");
    assert!(out.is_empty() && code == 2 && messages.contains("--subgroup"), "{messages}");
}

#[test]
fn lists_of_generators_are_read_as_the_group_was_given() {
    let gap = "F := FreeGroup(\"a\", \"b\");; G := F / [ F.1^2, F.2^3 ];";
    let cases: [(&[&str], &str, bool); 5] = [
        (&["member", "-g", gap, "--subgroup", "Group([ G.2 ])", "G.1", "b^2"], "not member\nmember\n", false),
        (&["member", "-g", gap, "--subgroup", "[a, b]", "a"], "not member\n", true),
        (&["growth", "-g", gap, "--radius", "2", "--generators", "<G.1, G.2>"], "1\n3\n4\n", false),
        (&["growth", "-g", gap, "--radius", "2", "--generators", "[a, b]"], "1\n2\n2\n", true),
        (&["hom", "--from", "<a,b | abaB>", "-g", "cyclic(3)", "a -> 1, b -> 1"], "homomorphism\n", true),
    ];
    for (arguments, expected, warns) in cases {
        let (out, err, code) = run(arguments, "");
        assert_eq!((out.as_str(), err.contains("warning:"), code), (expected, warns, 0), "{arguments:?}");
    }
    let explained = run(&["solve", "-g", gap, "--explain", "G.1*G.2"], "").0;
    assert!(explained.contains("word: a*b"), "{explained}");
}
