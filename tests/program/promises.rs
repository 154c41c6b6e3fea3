//! What the program promises about its budgets, its threads and the moment at which it answers.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};

const PROGRAM: &str = env!("CARGO_BIN_EXE_britton");
/// This takes minutes, and is then refused.
const SLOW: &str = "3^(10^8) > 0\n";

fn start(command: &mut Command, input: String) -> Child {
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    std::thread::spawn(move || stdin.write_all(input.as_bytes()));
    child
}

/// Standard output, standard error and the exit code.
fn run(arguments: &[&str], input: &str) -> (String, String, Option<i32>) {
    let output = start(Command::new(PROGRAM).args(arguments), input.into()).wait_with_output().unwrap();
    let [out, messages] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (out, messages, output.status.code())
}

/// The output, which must be the same with any number of threads.
#[track_caller]
fn with_any_threads(arguments: &[&str], input: &str) -> String {
    let with = |jobs| run(&[arguments, &["--jobs", jobs]].concat(), input);
    let alone = with("1");
    for jobs in ["2", "3", "8"] {
        assert!(with(jobs) == alone, "{arguments:?} differs with {jobs} threads");
    }
    alone.0
}

#[test]
#[ignore = "slow without optimisation"]
fn the_memory_limit_falls_at_the_same_statement_with_any_threads() {
    let mut input = String::from("w := (a b)^10000\n") + &"w a\n".repeat(300);
    for exponent in (80_000..130_000).step_by(1000) {
        input += &format!("(a b)^{exponent}\n[a^tower({}), b]\n", exponent / 50);
    }
    let out = with_any_threads(&["solve", "-g", "baumslag", "--max-memory", "8M"], &input);
    let limits = out.matches("limit").count();
    assert!(limits > 0 && limits < 50, "{limits} limits");

    let powers: String = (1..25).map(|n| format!("3^{}\ntower({})\n", 6000 * n, 1000 * n)).collect();
    let out = with_any_threads(&["calc", "--json", "--max-memory", "3M"], &powers);
    assert!(out.contains("tower(1000)") && out.contains("limit"));
}

#[test]
#[ignore = "slow without optimisation"]
fn growth_gets_equally_far_with_any_threads() {
    for memory in ["5M", "7M", "8M", "9M"] {
        let out =
            with_any_threads(&["growth", "-g", "free(2)", "--radius", "14", "--max-memory", memory], "");
        assert!(out.contains("\n8748\n") && out.ends_with("limit\n"), "{out}");
    }
}

#[test]
fn a_long_result_is_whole_in_text_and_in_json() {
    let word = vec!["a*b"; 20_000].join("*");
    let reduce =
        |flags: &[&str]| run(&[&["reduce", "-g", "baumslag"], flags].concat(), "a\n(a b)^20000\nb").0;
    assert!(reduce(&[]) == format!("a\n{word}\nb\n"));
    assert!(reduce(&["--json"]).lines().nth(1) == Some(&format!("{{\"line\":2,\"result\":\"{word}\"}}")));
}

/// Reads so many lines `2`.
fn read_answers(out: &mut impl BufRead, count: usize) {
    assert_eq!(out.lines().take(count).filter(|line| line.as_ref().unwrap() == "2").count(), count);
}

#[test]
fn no_answer_waits_behind_a_slow_statement() {
    for jobs in ["1", "2"] {
        let input = "1 + 1\n".repeat(5000) + SLOW + "3\n";
        let mut child = start(Command::new(PROGRAM).args(["calc", "--jobs", jobs]), input);
        let mut out = BufReader::new(child.stdout.take().unwrap());
        read_answers(&mut out, 5000);
        child.kill().unwrap();
        child.wait().unwrap();
        assert!(out.lines().next().is_none(), "the answers came only with that of the slow statement");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn an_interrupt_lets_the_writing_of_answers_finish() {
    // The answers are too many for the pipe, so that some are still unwritten when the signal comes.
    const ANSWERS: usize = 20_000;
    let input = "10^9\n".repeat(ANSWERS) + SLOW;
    let mut child = start(Command::new("env").args(["--default-signal=INT", PROGRAM, "calc"]), input);
    let (mut out, mut text) = (child.stdout.take().unwrap(), vec![0; 1]);
    out.read_exact(&mut text).unwrap();
    assert!(
        Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success()
    );
    out.read_to_end(&mut text).unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert!(text.chunks(11).all(|line| line == b"1000000000\n"), "an answer was cut short");
}

#[test]
#[cfg(target_os = "linux")]
fn the_lines_before_a_read_error_are_answered() {
    use std::os::{fd::OwnedFd, unix::net::UnixStream};
    // A socket that is closed with unread data resets its peer, once that has read all.
    let (mut ours, mut theirs) = UnixStream::pair().unwrap();
    theirs.write_all(b"unread").unwrap();
    ours.write_all(("1 + 1\n".repeat(5000) + "1 + 2").as_bytes()).unwrap();
    drop(ours);
    let output = Command::new(PROGRAM).arg("calc").stdin(OwnedFd::from(theirs)).output().unwrap();
    assert!(output.stdout == "2\n".repeat(5000).as_bytes());
    assert!(String::from_utf8(output.stderr).unwrap().contains("cannot read standard input"));
    assert_eq!(output.status.code(), Some(2));
}

#[test]
fn the_timeout_covers_the_group_and_comes_with_its_figure() {
    for group in ["surface(10^6)", "higman(10^6)", "<x | x^(3^900000), x^(5^600000)>"] {
        let (out, messages, code) = run(&["solve", "-g", group, "--timeout", "20ms", "1"], "");
        assert!(out.is_empty() && code == Some(3), "{group}: {out}");
        assert!(
            messages.contains("the time limit has passed: it needs more than the 20ms allowed"),
            "{messages}"
        );
    }
    assert_eq!(run(&["calc", "--timeout", "1"], &format!("{SLOW}1\n")).0, "limit\n1\n");
}

#[test]
fn sizes_keep_their_spellings() {
    let spellings = [
        ("2K", "2 KiB"),
        ("2.5m", "2.5 MiB"),
        ("3 MiB", "3 MiB"),
        ("1MB", "976.5 KiB"),
        ("1e6", "976.5 KiB"),
        (".5Gi", "512 MiB"),
    ];
    for (size, meaning) in spellings {
        let messages = run(&["calc", "--max-memory", size, "tower(10^9)"], "").1;
        assert!(messages.contains(&format!("with {meaning} allowed")), "{size}: {messages}");
    }
}

/// The greatest resident size in KiB that was seen while the program ran. It may fall short of the peak.
#[cfg(target_os = "linux")]
fn peak(arguments: &[&str], input: String) -> usize {
    let mut child = start(Command::new(PROGRAM).args(arguments), input);
    let (mut out, mut messages) = (child.stdout.take().unwrap(), child.stderr.take().unwrap());
    std::thread::spawn(move || std::io::copy(&mut out, &mut std::io::sink()));
    std::thread::spawn(move || std::io::copy(&mut messages, &mut std::io::sink()));
    let mut peak = 0;
    while child.try_wait().unwrap().is_none() {
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        let field = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"));
        peak = field.map_or(peak, |size| size.trim().parse().unwrap());
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    peak
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "slow without optimisation"]
fn the_process_stays_within_twice_the_budget() {
    // A program that is built for tests is larger than a released one.
    const ALLOWED_KIB: usize = (2 * 32 + 12) << 10;
    let lines =
        |count: usize, line: fn(usize) -> String| (1..=count).map(|n| line(n) + "\n").collect::<String>();
    let cases: [(&[&str], String); 5] = [
        (&["solve", "-g", "baumslag"], lines(400_000, |n| format!("w{n} := a b"))),
        (&["growth", "-g", "baumslag", "--generators", "(ab)^190000,a", "--radius", "3"], String::new()),
        (
            &["growth", "-g", "baumslag", "--generators", "a^(3^20000),b", "--radius", "4", "--dot"],
            String::new(),
        ),
        (&["calc", "-j2"], lines(8, |n| format!("3^{}", 150_000 * n))),
        (&["reduce", "-g", "baumslag", "--json"], lines(6, |n| format!("(a b)^{}", 60_000 * n))),
    ];
    for (arguments, input) in cases {
        let peak = peak(&[arguments, &["--max-memory", "32M"]].concat(), input);
        assert!(peak <= ALLOWED_KIB, "{arguments:?} took {peak} KiB");
    }
}
