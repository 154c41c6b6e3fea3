//! The `britton` program: arguments, files, threads, progress and exit codes. All the mathematics
//! is a call of the library.

mod args;
mod batch;
mod commands;
mod input;
mod progress;
mod report;
mod worker;

use std::path::Path;
use std::process::ExitCode;

use britton::{Limit, Statement};

use args::{Arguments, Command, Common, InGroup, Input, Reading};
use batch::Batch;
use input::{Block, Blocks, Source};
use report::{Output, Stop};
use worker::{Place, Question, Task};

fn main() -> ExitCode {
    let arguments = args::parse();
    let mut out = Output::new(arguments.common.json);
    let ending = run(&arguments, &mut out);
    out.finish(ending).code().into()
}

fn run(Arguments { command, common }: &Arguments, out: &mut Output) -> Result<(), Stop> {
    let mut in_group = |group: &str, reading: Reading, input: &Input, question: Question| {
        commands::note_presentation(group, reading, &common.budget(), out);
        answer(Task::Words { group, options: reading.options(), question }, input, common, out)
    };
    match command {
        Command::Solve(InGroup { group, reading, input }) => {
            in_group(group, *reading, input, Question::Solve)
        }
        Command::Reduce(InGroup { group, reading, input }) => {
            in_group(group, *reading, input, Question::Reduce)
        }
        Command::Normal(InGroup { group, reading, input }) => {
            in_group(group, *reading, input, Question::Normal)
        }
        Command::Dot { group: Some(group), reading, input, .. } => {
            in_group(group, *reading, input, Question::Draw)
        }
        Command::Dot { base, tree, input, .. } => {
            answer(Task::DrawInteger { base: *base, tree: *tree }, input, common, out)
        }
        Command::Calc { base, input } => answer(Task::Calc { base: *base }, input, common, out),
        Command::Swap(input) => answer(Task::Swap, input, common, out),
        Command::Circuit { path, file, reduce } => {
            commands::circuit(path.as_deref().or(file.as_deref()), *reduce, &common.budget(), out)
        }
        Command::Growth(request) => commands::growth(request, common.threads(), &common.budget(), out),
        Command::Groups { group, reading } => {
            commands::groups(group.as_deref(), *reading, &common.budget(), out)
        }
    }
}

/// Answers each statement of the input.
fn answer(task: Task, input: &Input, common: &Common, out: &mut Output) -> Result<(), Stop> {
    let threads = common.threads();
    let places: Vec<Place> = (0..threads).map(|_| Place::new(common.budget())).collect();
    let mut batch = Batch::new(task, &places)?;
    if !input.statements.is_empty() {
        if let Some(file) =
            input.statements.iter().find(|text| text.contains('.') && Path::new(text).is_file())
        {
            out.note(&format!("`{file}` is read as a statement; to read the file, use -f"));
        }
        out.progress.busy(|| "working".into(), 0, None);
        // Arguments are numbered like lines. An empty one is a statement too: the identity.
        let mut next_line = 1;
        let statements = input.statements.iter().flat_map(|text| {
            let line = next_line;
            next_line += text.lines().count().max(1);
            // Undoes the space that kept `-2^2` from being a flag.
            let text = text.strip_prefix(' ').filter(|rest| rest.starts_with('-')).unwrap_or(text);
            Statement::split(text, line).chain(text.trim().is_empty().then(|| Statement::on_line("", line)))
        });
        return batch.run(statements, 0, out);
    }

    let source = Source::open(input.file.as_deref())?;
    let length = source.length;
    let mut blocks = Blocks::new(source, threads, common.max_memory);
    loop {
        let done = blocks.bytes_read;
        match blocks.next(|| out.progress.idle())? {
            Some(Block::Lines { text, first_line }) => {
                out.progress.start_block(text, first_line, done, length);
                batch.run_lines(text, first_line, out)?;
            }
            Some(Block::TooLong { line, defines }) => {
                out.report.failure(Some(line), &Limit::Memory.into());
                out.note(&format!("line {line} is longer than the memory budget"));
                out.flush()?;
                if defines {
                    out.note("it may hold a definition, so the lines after it are not answered");
                    return Ok(());
                }
            }
            None => return Ok(()),
        }
    }
}
