//! A module of Fortran 2008, in free form.

use std::ops::Range;

use crate::export::choices::{Language, Precision};
use crate::export::languages::printer::{Printer, Syntax, wrap};
use crate::export::program::{Expr, Id, Kind, Place, Program, Statement};

pub(crate) struct Fortran;

/// A line may have 132 characters, with its indent.
const WIDTH: usize = 110;
/// The numbers in one `data` statement, which may have only so many lines.
const PIECE: usize = 16;

fn kind(precision: Precision) -> &'static str {
    precision.pick("real64", "real32")
}

impl Syntax for Fortran {
    const LANGUAGE: Language = Language::Fortran;

    fn real(precision: Precision, x: f64) -> String {
        format!("{}_{}", precision.digits(x), kind(precision))
    }

    fn nan(precision: Precision) -> String {
        // Not `ieee_value`, whose module makes gfortran save and restore the processor's state in every call.
        precision
            .pick("transfer(huge(0_int64), 0.0_real64)", "transfer(huge(0_int32), 0.0_real32)")
            .into()
    }

    fn read(name: &str, indices: &[String]) -> String {
        let reversed = Vec::from_iter(indices.iter().rev().map(String::as_str));
        if indices.is_empty() { name.into() } else { format!("{name}({})", reversed.join(", ")) }
    }

    fn abs(_: Precision, x: &str) -> String {
        format!("abs({x})")
    }

    fn sqrt(_: Precision, x: &str) -> String {
        format!("sqrt({x})")
    }

    fn copy_sign(_: Precision, size: &str, sign: &str) -> String {
        format!("sign({size}, {sign})")
    }

    fn choose(condition: &str, then: &str, otherwise: &str) -> String {
        format!("merge({then}, {otherwise}, {condition})")
    }

    fn definition(printer: &Printer<'_, Self>, id: Id) -> String {
        printer.name(id)
    }

    fn assign(printer: &mut Printer<'_, Self>, target: &str, value: &Expr) {
        printer.statement(format!("{target} = {}", printer.expr(value)));
    }

    fn repeat(printer: &mut Printer<'_, Self>, j: &str, range: &Range<usize>, body: &[Statement]) {
        let opening = format!("do {j} = {}, {}", range.start, range.end - 1);
        printer.block(opening, "end do", |printer| printer.statements(body));
    }

    fn place(printer: &mut Printer<'_, Self>, name: &str, place: &Place) {
        let (&Place { of, shift, first, len }, integer) = (place, printer.integer());
        let bits = format!("transfer({}, 0_{integer})", printer.name(of));
        printer.line(format!("{name} = shiftr({bits}, {shift}) - {first}_{integer}"));
        printer.line(format!("if ({name} < 0 .or. {name} >= {len}) {name} = 0"));
    }
}

impl Printer<'_, Fortran> {
    fn real(&self) -> String {
        format!("real({})", kind(self.program.precision))
    }

    fn integer(&self) -> &'static str {
        self.program.precision.pick("int64", "int32")
    }

    /// A statement, continued over as many lines as it takes.
    fn statement(&mut self, text: impl AsRef<str>) {
        let lines = wrap(text.as_ref().split(' '), WIDTH);
        for (at, line) in lines.iter().enumerate() {
            let (indent, more) =
                (if at == 0 { "" } else { "    " }, if at + 1 < lines.len() { " &" } else { "" });
            self.line(format!("{indent}{line}{more}"));
        }
    }

    pub fn file(mut self) -> String {
        let name = self.head.name;
        self.comment("!");
        self.block(format!("module {name}_module"), "contains", |printer| {
            printer.line("use, intrinsic :: iso_fortran_env, only: int32, int64, real32, real64");
            printer.line("implicit none");
            printer.line("private");
            printer.line(format!("public :: {name}"));
            for (constant, digits) in printer.head.constants() {
                printer.statement(format!(
                    "real(real64), parameter, public :: {name}_{constant} = {digits}_real64"
                ));
            }
            printer.variables().for_each(|(name, kind)| printer.table(&name, kind));
        });

        let (argument, result) = (self.name(Program::ARGUMENT), self.local("answer"));
        let (opening, closing) = match self.program.output() {
            Some((output, _)) => (
                format!("pure subroutine {name}({argument}, {})", self.name(output)),
                "end subroutine",
            ),
            None => {
                (format!("elemental function {name}({argument}) result({result})"), "end function")
            }
        };
        self.depth += 1;
        self.block(opening, closing, |printer| printer.body(&result));
        self.depth -= 1;
        self.line("end module");
        self.text
    }

    fn table(&mut self, name: &str, kind: &Kind) {
        let real = self.real();
        let data = |printer: &mut Self, section: String, numbers: &[f64]| {
            let numbers = printer.list(numbers).join(" ");
            printer
                .statement(format!("data {name}({section}) / {} /", numbers.trim_end_matches(',')));
        };
        match kind {
            Kind::List(list) => {
                self.line(format!("{real} :: {name}(0:{})", list.len() - 1));
                for (first, piece) in (0..).step_by(PIECE).zip(list.chunks(PIECE)) {
                    data(self, format!("{first}:{}", first + piece.len() - 1), piece);
                }
            }
            Kind::Table(rows) => {
                let (last_column, last_row) = (rows[0].len() - 1, rows.len() - 1);
                self.line(format!("{real} :: {name}(0:{last_column}, 0:{last_row})"));
                rows.iter().enumerate().for_each(|(at, row)| data(self, format!(":, {at}"), row));
            }
            _ => {}
        }
    }

    fn body(&mut self, result: &str) {
        let real = self.real();
        for (name, kind) in self.variables() {
            match kind {
                Kind::Argument => self.line(format!("{real}, intent(in) :: {name}")),
                Kind::Output(len) => {
                    self.line(format!("{real}, intent(out) :: {name}(0:{})", len - 1))
                }
                Kind::Array(len) => self.line(format!("{real} :: {name}(0:{})", len - 1)),
                Kind::Real => self.line(format!("{real} :: {name}")),
                Kind::Index => self.line(format!("integer({}) :: {name}", self.integer())),
                Kind::List(_) | Kind::Table(_) => {}
            }
        }
        if self.program.output().is_some() {
            return self.statements(&self.program.statements);
        }
        self.line(format!("{real} :: {result}"));
        self.statements(&self.program.statements);
        Fortran::assign(self, result, &self.program.result);
    }
}
