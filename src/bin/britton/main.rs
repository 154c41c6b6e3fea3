//! The `britton` program: arguments, files, threads, progress and exit codes. All the mathematics
//! is a call of the library.

mod args;
mod batch;
mod commands;
mod gap;
mod group;
mod input;
mod invariants;
mod manual;
mod memory;
mod output;
mod printer;
mod progress;
mod prompt;
mod report;
mod round;
mod worker;

use std::path::Path;
use std::process::ExitCode;

use britton::{Budget, Error, Statement};

use args::{Arguments, Command, Common, GivenGroup, InGroup, Input};
use batch::Batch;
use input::{Block, Blocks, Source};
use output::Output;
use report::{Failure, Stop};
use worker::{Question, Subject, Task};

fn main() -> ExitCode {
    let arguments = args::parse();
    let Common { json, strict, timeout, .. } = arguments.common;
    let (mut out, budget) = (Output::new(json, strict, timeout), arguments.common.budget());
    let ending = run(&arguments, &budget, &mut out);
    out.finish(ending, &budget).code().into()
}

fn run(Arguments { command, common }: &Arguments, budget: &Budget, out: &mut Output) -> Result<(), Stop> {
    let mut options = command.reading().options(common);
    options.witness = command.wants_witness();
    out.assume_convention_known(command.reading().convention.is_some());
    let about = |subject: Subject, input: &Input, out: &mut Output| {
        answer(Task { subject, options }, input, common, out)
    };
    let in_group = |given: &GivenGroup, input: &Input, question: Question, out: &mut Output| {
        let is_standard_input = |path: &Path| path == Path::new("-");
        if given.group_file.as_deref().is_some_and(is_standard_input)
            && input.statements.is_empty()
            && input.file.as_deref().is_none_or(is_standard_input)
        {
            return Err(Error::Invalid(
                "standard input cannot hold both the group and the statements".into(),
            )
            .into());
        }
        about(Subject::Words { group: &group::required_text(given, budget)?, question }, input, out)
    };
    match command {
        Command::Solve { words: InGroup { group, input, .. }, explain } => {
            in_group(group, input, if *explain { Question::Explain } else { Question::Solve }, out)
        }
        Command::Conjugate { words: InGroup { group, input, .. }, .. } => {
            in_group(group, input, Question::Conjugate, out)
        }
        Command::Order(InGroup { group, input, .. }) => in_group(group, input, Question::Order, out),
        Command::Member { words: InGroup { group, input, .. }, subgroup, .. } => {
            in_group(group, input, Question::Member { subgroup }, out)
        }
        Command::Hom { words: InGroup { group, input, .. }, from, .. } => {
            in_group(group, input, Question::Hom { from }, out)
        }
        Command::Reduce(InGroup { group, input, .. }) => in_group(group, input, Question::Reduce, out),
        Command::Normal(InGroup { group, input, .. }) => in_group(group, input, Question::Normal, out),
        Command::Dot { group: GivenGroup { group: None, group_file: None }, base, tree, input, .. } => {
            about(Subject::DrawInteger { base: *base, tree: *tree }, input, out)
        }
        Command::Dot { group, input, .. } => in_group(group, input, Question::Draw, out),
        Command::Calc { base, input } => about(Subject::Calc { base: *base }, input, out),
        Command::Swap(input) => about(Subject::Swap, input, out),
        Command::Circuit { path, file, reduce } => {
            commands::circuit(path.as_deref().or(file.as_deref()), *reduce, budget, out)
        }
        Command::Size(of) => invariants::size(&of.group, options, budget, out),
        Command::Index { of, subgroup, dot } => {
            invariants::index(&of.group, subgroup, *dot, options, budget, out)
        }
        Command::Abelianise(of) => invariants::abelianise(&of.group, options, budget, out),
        Command::Growth(request) => commands::growth(request, options, common.threads(), budget, out),
        Command::Groups { group, dot, .. } => {
            commands::groups(group::text(group, budget)?.as_deref(), *dot, options, budget, out)
        }
        Command::Gap { serve: false } => gap::print_file(common).map_err(Stop::Output),
        Command::Gap { serve: true } => gap::serve(budget).map_err(Stop::Output),
        Command::Completions { shell } => manual::completions(*shell).map_err(Stop::Output),
        Command::Man => manual::man_page().map_err(Stop::Output),
    }
}

/// Answers each statement of the input.
fn answer(task: Task, input: &Input, common: &Common, out: &mut Output) -> Result<(), Stop> {
    let threads = common.threads();
    if !input.statements.is_empty() {
        let mut batch = Batch::new(task, threads, || common.budget(), out)?;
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
            let text = args::unprotected(text);
            Statement::split(text, line).chain(text.trim().is_empty().then(|| Statement::on_line("", line)))
        });
        return batch.run(statements, out);
    }

    let source = Source::open(input.file.as_deref())?;
    let is_typed = source.is_terminal && input.file.as_deref().is_none_or(|path| path == Path::new("-"));
    if is_typed && !input.no_prompt {
        return prompt::run(task, &common.budget(), out);
    }
    let mut batch = Batch::new(task, threads, || common.budget(), out)?;
    let length = source.length;
    let mut blocks = Blocks::new(source, threads, common.max_memory);
    loop {
        let done = blocks.bytes_read;
        match blocks.next(|| out.progress.idle())? {
            Some(Block::Lines { before, text, first_line }) => {
                out.progress.start_block(text, first_line, done, length);
                batch.run_lines(before, text, first_line, out)?;
            }
            Some(Block::TooLong { line, defines }) => {
                let allowed = common.max_memory;
                out.report().failure(Some(line), &Failure::too_long(allowed.saturating_add(1), allowed));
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
