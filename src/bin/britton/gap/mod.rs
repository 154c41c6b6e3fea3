//! The command `gap`: the file that GAP reads, and the process that this file then asks.

mod server;

use std::io::{self, Write};

pub use server::serve;

use crate::args::Common;

const FILE: &str = include_str!("britton.g");

/// Some bytes as a string of GAP.
fn quoted(bytes: &[u8]) -> String {
    let mut text = String::from('"');
    for &byte in bytes {
        if (b' '..=b'~').contains(&byte) && !b"\"\\".contains(&byte) {
            text.push(byte.into());
        } else {
            text += &format!("\\{byte:03o}");
        }
    }
    text + "\""
}

/// Prints the file. It starts this very program, with the limits that were given now.
pub fn print_file(common: &Common) -> io::Result<()> {
    let program = std::env::current_exe().unwrap_or_default();
    let mut flags =
        vec![format!("--max-memory={}", common.max_memory), format!("--search={}", common.search)];
    flags.extend(common.timeout.map(|timeout| format!("--timeout={}", timeout.as_secs_f64())));
    let flags: Vec<String> = flags.iter().map(|flag| quoted(flag.as_bytes())).collect();
    let file = FILE.replacen("@FLAGS@", &flags.join(", "), 1).replacen(
        "@PROGRAM@",
        &quoted(program.as_os_str().as_encoded_bytes()),
        1,
    );
    io::stdout().write_all(file.as_bytes())
}
