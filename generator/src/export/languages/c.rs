//! C99, which is also C++ and CUDA.

use std::ops::Range;

use crate::export::choices::{Language, Precision};
use crate::export::languages::printer::{Printer, Syntax};
use crate::export::program::{Id, Kind, Place, Program, Statement};

pub(crate) struct C;

/// GCC and Clang need no header, so no name that some C library declares can clash with the function's.
///
/// A static table inside the function serves both the host and the device. NVRTC has no standard headers, and HIP has
/// no `__device__` and no `memcpy` for the device until its runtime's header is included.
const PRELUDE: &str = "\
#if (defined(__GNUC__) || defined(__clang__)) && !defined(__CUDACC__) && !defined(__HIP__)
#define GPSF_BUILT_IN
#elif !defined(__CUDACC_RTC__)
#include <math.h>
#include <stdint.h>
#include <string.h>
#endif

// Define this to put other qualifiers on every exported function.
#ifndef GPSF_QUALIFIER
#if defined(__HIP__)
#define GPSF_QUALIFIER __attribute__((host, device))
#elif defined(__CUDACC__)
#define GPSF_QUALIFIER __host__ __device__
#else
#define GPSF_QUALIFIER
#endif
#endif

#ifndef GPSF_CALL
#if defined(GPSF_BUILT_IN) || defined(__HIP__)
#define GPSF_CALL(function) __builtin_##function
#else
#define GPSF_CALL(function) function
#endif
#if defined(__CUDACC_RTC__)
#define GPSF_NAN __int_as_float(0x7fc00000)
#define GPSF_BITS(count) GPSF_BITS_##count
#define GPSF_BITS_32 unsigned int
#define GPSF_BITS_64 unsigned long long
#elif defined(GPSF_BUILT_IN)
#define GPSF_NAN __builtin_nanf(\"\")
#define GPSF_BITS(count) __UINT##count##_TYPE__
#else
#define GPSF_NAN NAN
#define GPSF_BITS(count) uint##count##_t
#endif
#endif
";

/// At `-O3` GCC would unroll a stencil's short loop first, and then fail to turn it into SIMD.
const KEEP_LOOP: &str = "\
#if defined(__GNUC__) && __GNUC__ >= 8 && !defined(__clang__) && !defined(__CUDACC__)
#pragma GCC unroll 1
#endif
";

impl Syntax for C {
    const LANGUAGE: Language = Language::C;

    fn real(precision: Precision, x: f64) -> String {
        precision.digits(x) + precision.pick("", "f")
    }

    fn nan(precision: Precision) -> String {
        precision.pick("(double)GPSF_NAN", "GPSF_NAN").into()
    }

    fn abs(precision: Precision, x: &str) -> String {
        format!("GPSF_CALL({})({x})", precision.pick("fabs", "fabsf"))
    }

    fn sqrt(precision: Precision, x: &str) -> String {
        format!("GPSF_CALL({})({x})", precision.pick("sqrt", "sqrtf"))
    }

    fn copy_sign(precision: Precision, size: &str, sign: &str) -> String {
        format!("GPSF_CALL({})({size}, {sign})", precision.pick("copysign", "copysignf"))
    }

    fn choose(condition: &str, then: &str, otherwise: &str) -> String {
        format!("{condition} ? {then} : {otherwise}")
    }

    fn definition(printer: &Printer<'_, Self>, id: Id) -> String {
        let constant = if printer.is_mutable(id) { "" } else { "const " };
        format!("{constant}{} {}", printer.real(), printer.name(id))
    }

    fn repeat(printer: &mut Printer<'_, Self>, j: &str, range: &Range<usize>, body: &[Statement]) {
        let is_sum = matches!(body.first(), Some(Statement::Let(..)));
        if is_sum && printer.program.output().is_some() {
            printer.text.push_str(KEEP_LOOP);
        }
        let opening = format!("for (int {j} = {}; {j} < {}; {j}++) {{", range.start, range.end);
        printer.block(opening, "}", |printer| printer.statements(body));
    }

    fn place(printer: &mut Printer<'_, Self>, name: &str, place: &Place) {
        let Place { of, shift, first, len } = *place;
        printer.line(format!("GPSF_BITS({}) {name};", printer.program.precision.pick(64, 32)));
        printer.line(format!("GPSF_CALL(memcpy)(&{name}, &{}, sizeof {name});", printer.name(of)));
        printer.line(format!("{name} = ({name} >> {shift}) - {first}u;"));
        printer.line(format!("{name} = {name} < {len}u ? {name} : 0u;"));
    }
}

impl Printer<'_, C> {
    fn real(&self) -> &'static str {
        self.program.precision.pick("double", "float")
    }

    pub fn file(mut self) -> String {
        let (name, real) = (self.head.name, self.real());
        self.comment("//");
        self.line(format!(
            "#ifndef GPSF_EXPORT_{name}_H\n#define GPSF_EXPORT_{name}_H\n\n{PRELUDE}"
        ));
        self.constants();
        self.line(format!("\n// A header that was included earlier may have a macro of this name.\n#undef {name}\n"));

        let argument = self.name(Program::ARGUMENT);
        let signature = match self.program.output() {
            Some((output, len)) => {
                format!("void {name}({real} {argument}, {real} {}[{len}])", self.name(output))
            }
            None => format!("{real} {name}({real} {argument})"),
        };
        self.block(format!("static inline GPSF_QUALIFIER {signature} {{"), "}", |printer| {
            printer.variables().for_each(|(name, kind)| printer.declaration(&name, kind));
            printer.statements(&printer.program.statements);
            if printer.program.output().is_none() {
                printer.line(format!("return {};", printer.expr(&printer.program.result)));
            }
        });
        self.line("\n#endif");
        self.text
    }

    /// Macros in capitals. Names that differ only by case share those, and the one in lower case has them.
    fn constants(&mut self) {
        let name = self.head.name;
        for (constant, digits) in self.head.constants() {
            let capitals = format!("{name}_{constant}").to_uppercase();
            if self.head.has_capitals() {
                self.line(format!("#define {name}_{constant} ({digits})"));
                self.line(format!(
                    "#ifndef {capitals}\n#define {capitals} {name}_{constant}\n#endif"
                ));
            } else {
                self.line(format!("#undef {capitals}\n#define {capitals} ({digits})"));
            }
        }
    }

    fn declaration(&mut self, name: &str, kind: &Kind) {
        let real = self.real();
        let lengths = match kind {
            Kind::Array(len) => return self.line(format!("{real} {name}[{len}];")),
            Kind::List(list) => format!("[{}]", list.len()),
            Kind::Table(rows) => format!("[{}][{}]", rows.len(), rows[0].len()),
            _ => return,
        };
        self.initialise(&format!("static const {real} {name}{lengths}"), kind, ['{', '}']);
    }
}
