//! The prompt, on a real pseudo-terminal.

use std::process::Command;

use rexpect::session::{PtySession, spawn_command};

/// Only a test that has failed waits this long.
const PATIENCE_IN_MILLISECONDS: u64 = 60_000;

struct Terminal {
    session: PtySession,
}

impl Terminal {
    fn start(kind: &str, arguments: &[&str]) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_britton"));
        command.args(arguments).env("TERM", kind);
        let mut terminal = Self { session: spawn_command(command, Some(PATIENCE_IN_MILLISECONDS)).unwrap() };
        terminal.expect("> ");
        terminal
    }

    fn press(&mut self, keys: &str) {
        // A terminal takes only so many bytes at a time.
        for chunk in keys.as_bytes().chunks(512) {
            self.session.send(str::from_utf8(chunk).unwrap()).unwrap();
        }
        self.session.flush().unwrap();
    }

    /// Waits for a text, and gives what was shown before it.
    fn expect(&mut self, text: &str) -> String {
        self.session.exp_string(text).unwrap()
    }

    /// Enters keys, and gives the result of the next JSON answer.
    fn ask(&mut self, keys: &str) -> String {
        self.press(keys);
        self.expect("\"result\":\"");
        self.expect("\"")
    }

    fn expect_end(mut self) {
        self.session.exp_eof().unwrap();
    }
}

const SOLVE: [&str; 4] = ["solve", "-g", "baumslag", "--json"];

#[test]
fn a_paste_of_any_length_arrives_whole() {
    let word = "ab".repeat(25_000) + &"BA".repeat(25_000);
    for kind in ["xterm", "dumb"] {
        let mut terminal = Terminal::start(kind, &SOLVE);
        // The later lines arrive while the first is being answered.
        assert_eq!(
            terminal.ask(&format!("w := {word}\nw\nw {} a\n", "aA".repeat(3000))),
            "trivial",
            "{kind}"
        );
        assert_eq!(terminal.ask(""), "nontrivial", "{kind}");
        terminal.press("\x04");
        terminal.expect_end();
    }
    let mut terminal = Terminal::start("xterm", &SOLVE);
    assert_eq!(terminal.ask(&format!("\x1b[200~{word}\nb\x1b[201~\r")), "trivial");
    assert_eq!(terminal.ask(""), "nontrivial");
}

#[test]
fn lines_are_edited_recalled_and_continued() {
    let (up, left, backspace) = ("\x1b[A", "\x1b[D", "\x7f");
    let mut terminal = Terminal::start("xterm", &SOLVE);
    assert_eq!(terminal.ask(&format!("taTAb{backspace}\r")), "nontrivial");
    assert_eq!(terminal.ask(&format!("{up}{left}A\r")), "trivial");
    terminal.press("(a b\r");
    terminal.expect("... ");
    assert_eq!(terminal.ask("B) = a\r"), "equal");
    assert_eq!(terminal.ask("a^\r\r"), "error");
    assert_eq!(terminal.ask("a\tA\r"), "trivial");
    terminal.expect("warning: line 7, column 3");
    terminal.press("help\r");
    terminal.expect("The generators are a, b, t.");
    terminal.press("quit\r");
    terminal.expect_end();
}

#[test]
fn an_interrupt_stops_the_statement_and_keeps_the_definitions() {
    let mut terminal = Terminal::start("xterm", &SOLVE);
    // The definition must be done, or the interrupt could meet that.
    assert_eq!(terminal.ask("w := (a b)^300000; a A\r"), "trivial");
    // This would take many minutes, in little memory.
    terminal.press(&format!("{}\r", "w W ".repeat(20_000)));
    terminal.expect("Ctrl-C stops");
    terminal.press("\x03");
    terminal.expect("interrupted");
    assert_eq!(terminal.ask("w = (a b)^300000\r"), "equal");
}

#[test]
fn without_the_prompt_a_terminal_gets_answers_alone() {
    let word = "ab".repeat(5000) + &"BA".repeat(5000);
    // A program that connects through a terminal turns its line editing off, as GAP does.
    let mut command = Command::new("sh");
    let script = r#"stty -icanon -echo; echo ready; exec "$0" solve -g baumslag --no-prompt 2>/dev/null"#;
    command.args(["-c", script, env!("CARGO_BIN_EXE_britton")]);
    let mut terminal = Terminal { session: spawn_command(command, Some(PATIENCE_IN_MILLISECONDS)).unwrap() };
    terminal.expect("ready\r\n");
    for (question, answer) in [("a", "nontrivial"), (&word, "trivial"), ("t b = b a", "equal")] {
        terminal.press(&format!("{question}\n"));
        assert_eq!(terminal.expect("\r\n"), answer);
    }
}
