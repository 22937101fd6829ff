//! Rust without `std`. It has no inner attribute, so that `include!` takes it.

use std::ops::Range;

use crate::export::choices::{Language, Precision};
use crate::export::languages::printer::{Printer, Syntax};
use crate::export::program::{Id, Kind, Place, Program, Statement};

pub(crate) struct Rust;

const ALLOW: &str = "#[allow(dead_code, non_snake_case, non_upper_case_globals, clippy::all)]";

impl Syntax for Rust {
    const LANGUAGE: Language = Language::Rust;

    fn real(precision: Precision, x: f64) -> String {
        precision.digits(x)
    }

    fn nan(precision: Precision) -> String {
        format!("{}::NAN", precision.name())
    }

    fn abs(precision: Precision, x: &str) -> String {
        format!("{}::abs({x})", precision.name())
    }

    /// Without `std` there is no square root. Halving the exponent is within 6%, and Newton's method does the rest.
    fn sqrt(precision: Precision, x: &str) -> String {
        let (real, half_of_one) = (precision.name(), precision.pick("1023 << 51", "127 << 22"));
        let guess = format!("{real}::from_bits((x.to_bits() >> 1) + ({half_of_one}))");
        format!(
            "{{ let x = {x}; if x > 0.0 {{ (0..4).fold({guess}, |y, _| 0.5 * (y + x / y)) }} else {{ x }} }}"
        )
    }

    fn copy_sign(precision: Precision, size: &str, sign: &str) -> String {
        format!("{}::copysign({size}, {sign})", precision.name())
    }

    fn choose(condition: &str, then: &str, otherwise: &str) -> String {
        format!("if {condition} {{ {then} }} else {{ {otherwise} }}")
    }

    fn definition(printer: &Printer<'_, Self>, id: Id) -> String {
        let mutable = if printer.is_mutable(id) { "mut " } else { "" };
        format!("let {mutable}{}: {}", printer.name(id), printer.program.precision.name())
    }

    fn repeat(printer: &mut Printer<'_, Self>, j: &str, range: &Range<usize>, body: &[Statement]) {
        printer.block(format!("for {j} in {range:?} {{"), "}", |printer| printer.statements(body));
    }

    fn place(printer: &mut Printer<'_, Self>, name: &str, place: &Place) {
        let (Place { shift, first, len, .. }, of) = (place, printer.name(place.of));
        printer.line(format!("let {name} = ({of}.to_bits() >> {shift}).wrapping_sub({first});"));
        printer.line(format!("let {name} = if {name} < {len} {{ {name} as usize }} else {{ 0 }};"));
    }
}

impl Printer<'_, Rust> {
    pub fn file(mut self) -> String {
        let (name, real) = (self.head.name, self.program.precision.name());
        self.comment("//");
        self.constants();

        let (result, returned) = match self.program.output() {
            Some((output, len)) => (self.name(output), format!("[{real}; {len}]")),
            None => (self.expr(&self.program.result), real.into()),
        };
        self.line(format!("\n/// The function that the head of this file describes.\n{ALLOW}\n#[rustfmt::skip]\n#[inline]"));
        let signature =
            format!("pub fn {name}({}: {real}) -> {returned} {{", self.name(Program::ARGUMENT));
        self.block(signature, "}", |printer| {
            printer.variables().for_each(|(name, kind)| printer.declaration(&name, kind));
            printer.statements(&printer.program.statements);
            printer.line(result);
        });
        self.text
    }

    /// Constants in capitals. Names that differ only by case share those, and the one in lower case has them: the other
    /// imports its own by a glob, which a definition hides.
    fn constants(&mut self) {
        let name = self.head.name;
        let define = |printer: &mut Self, spell: fn(&str) -> String| {
            for (constant, digits) in printer.head.constants() {
                printer.line(format!("/// `{constant}` of `{name}`."));
                printer.line(ALLOW);
                let spelled = spell(&format!("{name}_{constant}"));
                printer.line(format!("pub const {spelled}: f64 = {digits};"));
            }
        };
        if !self.head.has_capitals() {
            return define(self, str::to_uppercase);
        }
        define(self, str::to_owned);
        self.block(format!("{ALLOW}\nmod {name}_capitals {{"), "}", |printer| {
            define(printer, str::to_uppercase)
        });
        self.line(format!(
            "#[allow(unused_imports, ambiguous_glob_reexports)]\npub use self::{name}_capitals::*;"
        ));
    }

    fn declaration(&mut self, name: &str, kind: &Kind) {
        let real = self.program.precision.name();
        let array = match kind {
            Kind::Array(len) | Kind::Output(len) => {
                return self.line(format!("let mut {name} = [0.0; {len}];"));
            }
            Kind::List(list) => format!("[{real}; {}]", list.len()),
            Kind::Table(rows) => format!("[[{real}; {}]; {}]", rows[0].len(), rows.len()),
            _ => return,
        };
        self.initialise(&format!("static {name}: {array}"), kind, ['[', ']']);
    }
}
