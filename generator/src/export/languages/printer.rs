//! Lines, comments, statements and expressions, in any of the languages.

use std::marker::PhantomData;
use std::ops::Range;

use crate::export::choices::{Language, Precision};
use crate::export::forms::search::Measured;
use crate::export::head::Head;
use crate::export::program::{BinaryOp, Expr, Id, Kind, Place, Program, Statement};

/// Where comments and lists are wrapped.
const WIDTH: usize = 100;

/// What a language writes in its own way.
pub(crate) trait Syntax: Sized {
    const LANGUAGE: Language;

    fn real(precision: Precision, x: f64) -> String;
    fn nan(precision: Precision) -> String;
    fn abs(precision: Precision, x: &str) -> String;
    fn sqrt(precision: Precision, x: &str) -> String;
    fn copy_sign(precision: Precision, size: &str, sign: &str) -> String;
    fn choose(condition: &str, then: &str, otherwise: &str) -> String;
    /// What stands before the `=` that gives a variable its first value.
    fn definition(printer: &Printer<'_, Self>, id: Id) -> String;
    fn repeat(printer: &mut Printer<'_, Self>, j: &str, range: &Range<usize>, body: &[Statement]);
    fn place(printer: &mut Printer<'_, Self>, name: &str, place: &Place);

    fn read(name: &str, indices: &[String]) -> String {
        indices.iter().fold(name.into(), |text, index| format!("{text}[{index}]"))
    }

    fn assign(printer: &mut Printer<'_, Self>, target: &str, value: &Expr) {
        printer.line(format!("{target} = {};", printer.expr(value)));
    }
}

pub(crate) struct Printer<'a, S> {
    pub head: &'a Head<'a>,
    pub program: &'a Program,
    measured: &'a Measured,
    pub text: String,
    pub depth: usize,
    syntax: PhantomData<S>,
}

/// Joins words into lines of at most `width` characters, where the words allow.
pub(crate) fn wrap<'a>(words: impl IntoIterator<Item = &'a str>, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in words {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < width => line.extend([" ", word]),
            _ => lines.push(word.into()),
        }
    }
    lines
}

impl<'a, S: Syntax> Printer<'a, S> {
    pub fn new(head: &'a Head<'a>, measured: &'a Measured) -> Self {
        Self {
            head,
            program: &measured.fit.program,
            measured,
            text: String::new(),
            depth: 0,
            syntax: PhantomData,
        }
    }

    pub fn line(&mut self, line: impl AsRef<str>) {
        let indent = if line.as_ref().is_empty() { 0 } else { 4 * self.depth };
        self.text.extend([&" ".repeat(indent), line.as_ref(), "\n"]);
    }

    /// An opening line, a body one level in, and a closing line.
    pub fn block(&mut self, opening: impl AsRef<str>, closing: &str, body: impl FnOnce(&mut Self)) {
        self.line(opening);
        self.depth += 1;
        body(self);
        self.depth -= 1;
        self.line(closing);
    }

    /// The head, with each line behind `marker`.
    pub fn comment(&mut self, marker: &str) {
        for paragraph in self.head.paragraphs(self.measured) {
            wrap(paragraph.split(' '), WIDTH)
                .iter()
                .for_each(|line| self.line(format!("{marker} {line}")));
            self.line(marker);
        }
        self.line(format!("{marker}   {}", self.head.command(S::LANGUAGE)));
        self.line("");
    }

    /// Numbers with a comma after each, as lines.
    pub fn list(&self, numbers: &[f64]) -> Vec<String> {
        let words =
            Vec::from_iter(numbers.iter().map(|&x| S::real(self.program.precision, x) + ","));
        wrap(words.iter().map(String::as_str), WIDTH)
    }

    /// Gives a list or a table its numbers, between brackets.
    pub fn initialise(&mut self, declaration: &str, kind: &Kind, [open, close]: [char; 2]) {
        self.block(format!("{declaration} = {open}"), &format!("{close};"), |printer| match kind {
            Kind::List(list) => printer.list(list).iter().for_each(|line| printer.line(line)),
            Kind::Table(rows) => rows.iter().for_each(|row| printer.row(row, [open, close])),
            _ => {}
        });
    }

    /// A row of a table, between brackets.
    fn row(&mut self, numbers: &[f64], [open, close]: [char; 2]) {
        let lines = self.list(numbers);
        for (at, line) in lines.iter().enumerate() {
            let start = if at == 0 { open } else { ' ' };
            match line.strip_suffix(',').filter(|_| at + 1 == lines.len()) {
                Some(last) => self.line(format!("{start}{last}{close},")),
                None => self.line(format!("{start}{line}")),
            }
        }
    }

    /// Each variable, with its kind.
    pub fn variables(&self) -> impl Iterator<Item = (String, &'a Kind)> + use<'a, S> {
        let names = Vec::from_iter((0..self.program.variables.len()).map(|at| self.name(Id(at))));
        names.into_iter().zip(self.program.variables.iter().map(|variable| &variable.kind))
    }

    pub fn name(&self, id: Id) -> String {
        self.local(self.program.variables[id.0].name)
    }

    /// A local name, which gives way to the function's.
    pub fn local(&self, name: &str) -> String {
        format!("{name}{}", if name.eq_ignore_ascii_case(self.head.name) { "_" } else { "" })
    }

    pub fn is_mutable(&self, id: Id) -> bool {
        self.program.statements.iter().any(|statement| statement.sets(id))
    }

    pub fn statements(&mut self, statements: &[Statement]) {
        for statement in statements {
            match statement {
                Statement::Let(id, value) => S::assign(self, &S::definition(self, *id), value),
                Statement::Place(id, place) => S::place(self, &self.name(*id), place),
                Statement::Set(target, value) => S::assign(self, &self.expr(target), value),
                Statement::For(id, range, body) => S::repeat(self, &self.name(*id), range, body),
            }
        }
    }

    pub fn expr(&self, expr: &Expr) -> String {
        let precision = self.program.precision;
        match expr {
            Expr::Real(x) => S::real(precision, *x),
            Expr::Nan => S::nan(precision),
            Expr::Whole(x) => x.to_string(),
            Expr::Read(id, indices) => {
                S::read(&self.name(*id), &Vec::from_iter(indices.iter().map(|at| self.expr(at))))
            }
            Expr::Binary(operator, pair) => self.binary(*operator, pair),
            Expr::Abs(x) => S::abs(precision, &self.expr(x)),
            Expr::Sqrt(x) => S::sqrt(precision, &self.expr(x)),
            Expr::CopySign(pair) => {
                S::copy_sign(precision, &self.expr(&pair[0]), &self.expr(&pair[1]))
            }
            Expr::IfAtMost(parts) => {
                let [x, limit, then, otherwise] = parts.each_ref().map(|part| self.expr(part));
                S::choose(&format!("{x} <= {limit}"), &then, &otherwise)
            }
        }
    }

    /// With the brackets that keep the order of the operations, and no others.
    fn binary(&self, operator: BinaryOp, [left, right]: &[Expr; 2]) -> String {
        let rank = |operator| {
            if matches!(operator, BinaryOp::Multiply | BinaryOp::Divide) { 2 } else { 1 }
        };
        let operand = |expr: &Expr, least_rank| match expr {
            Expr::Binary(inner, _) if rank(*inner) < least_rank => format!("({})", self.expr(expr)),
            _ => self.expr(expr),
        };
        let symbol = match operator {
            BinaryOp::Add => '+',
            BinaryOp::Subtract => '-',
            BinaryOp::Multiply => '*',
            BinaryOp::Divide => '/',
        };
        format!("{} {symbol} {}", operand(left, rank(operator)), operand(right, rank(operator) + 1))
    }
}
