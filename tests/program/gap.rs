//! The file for GAP, and the process that it asks. The tests that need GAP run with `--ignored`.

use std::path::PathBuf;
use std::process::Command;

use rexpect::session::spawn_command;

use crate::cli::run;

/// The replies to some questions.
fn replies(flags: &[&str], questions: &[&str]) -> Vec<String> {
    let output = run(&[&["gap", "--serve"], flags].concat(), questions.join("\n") + "\n");
    assert_eq!((&*output.1, output.2), ("", 0));
    output.0.lines().map(String::from).collect()
}

/// Users keep the file, so these questions must be understood by every later version.
#[test]
fn the_questions_of_a_stored_file_keep_their_meaning() {
    let cases = [
        ("accept|2|1 2;2 3;||", ""),
        ("equal|2|1 2;2 3;||2 2;2 -1;", "true"),
        ("equal|2|1 2;2 3;||1 100000000000000000001;;", "false"),
        ("less|2|1 2;2 3;||1 2;1 1;", "true"),
        ("order|2|1 2;2 3;||1 1 2 1;", "infinity"),
        ("conjugate|2|1 2;2 3;||2 1;2 2;", "false"),
        ("conjugator|2|1 2;2 3;||2 1;2 2;", "fail"),
        ("conjugator|2|||1 1;2 -1 1 1 2 1;", "2 1 "),
        ("member|1||1 4;1 6;|1 2;", "true"),
        ("index|1||1 4;1 6;|", "2"),
        ("size|1|1 12;||", "12"),
    ];
    for (question, answer) in cases {
        assert_eq!(replies(&[], &[&format!("7|{question}")]), [format!("7|ok|{answer}")], "{question}");
    }
}

#[test]
fn each_line_gets_one_reply() {
    let long = format!("5|order|1|||{};", "1 1 ".repeat(100_000));
    let questions =
        ["", "1|", "2|order|1|||2 1;", "3|order|1|||0 1;", "4|size|99999999999|||", &long, "6|size|0|||"];
    let starts = ["|error|", "1|error|", "2|error|", "3|error|", "4|limit|", "5|limit|", "6|ok|1"];
    let replies = replies(&["--max-memory", "1M"], &questions);
    assert_eq!(replies.len(), starts.len());
    for (reply, start) in replies.iter().zip(starts) {
        assert!(reply.starts_with(start), "{reply}");
    }
}

/// GAP, in a folder of its own that holds `britton.g`.
fn gap(name: &str) -> (Command, PathBuf) {
    let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join("britton.g"), run(&["gap"], "").0).unwrap();
    let mut command = Command::new("gap");
    command.current_dir(&folder).args(["-A", "-b", "-r"]);
    (command, folder)
}

fn check_transcript(name: &str, transcript: &str) {
    let (mut gap, folder) = gap(name);
    std::fs::write(folder.join("session.tst"), transcript).unwrap();
    let program = r#"Print(Test("session.tst", rec(width := 200)), "\n"); QuitGap();"#;
    let output = gap.args(["-q", "--quitonbreak", "-c", program]).output().unwrap();
    let shown = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert!(shown == "true\n", "{shown}");
}

#[test]
#[ignore = "needs GAP"]
fn the_session_in_the_manual_runs() {
    let page = include_str!("../../docs/gap.md").replace("\r\n", "\n");
    check_transcript("manual", page.split_once("```gap\n").unwrap().1.split_once("```").unwrap().0);
}

#[test]
#[ignore = "needs GAP"]
fn the_answers_agree_with_permutations_and_matrices() {
    check_transcript("answers", include_str!("gap.tst"));
}

#[test]
#[ignore = "needs GAP"]
fn an_interrupt_never_pairs_a_question_with_another_answer() {
    let mut gap = gap("interrupts").0;
    gap.args(["-n", "-E"]);
    let mut session = spawn_command(gap, Some(120_000)).unwrap();
    let mut exchange = |keys: &str, awaited: &str| {
        session.send(keys).unwrap();
        session.flush().unwrap();
        session.exp_string(awaited).unwrap()
    };
    // With these flags, the search for a structure in this group goes on for hours.
    let start = r#"Read("britton.g"); Britton.flags := [ "--search=1000000" ];; F := FreeGroup(2);;
        G := F / [ F.1^2, F.2^3 ];; UseBritton(G);; hard := F / [ F.1^101, F.2^103, (F.1 * F.2)^107 ];;
        Select := UNIXSelect;; MakeReadWriteGlobal("UNIXSelect");
        UNIXSelect := function(arg)
            local ready;
            ready := CallFuncList(Select, arg);
            if ready = 0 then Print("wait", "ing\n"); fi;
            return ready;
        end;;
        Check := function() Print("orders ", Order(G.1^-1), Order(G.2^-1), Order(G.1 * G.2), "\n"); end;;
        Check();
    "#;
    let (check, orders) = ("Check();\n", "orders 23infinity");
    exchange(start, orders);

    exchange("UseBritton(hard);\n", "waiting");
    exchange("\x03", "brk>");
    exchange(check, orders);
    // The first question is asked again, and does not take the answers of the break loop.
    assert!(!exchange("return;\n", "waiting").contains("true"));
    exchange("\x03", "brk>");
    exchange("quit;\n", "gap>");
    exchange(check, orders);

    // Ctrl-C during work of GAP's own ends britton too.
    exchange("Print(\"loop\", \"ing\\n\"); while true do od;\n", "looping");
    exchange("\x03", "brk>");
    exchange(check, orders);
    exchange("QuitGap();\n", "");
    session.exp_eof().unwrap();
}
