//! What an exported file says of itself. All of it is ASCII, and only the checked name comes from the user.

use gpsf_runtime::Radial;
use gpsf_runtime::internal::{Provenance, RadialExt, Shaping};

use crate::export::choices::{Form, Language, Precision, Quantity};
use crate::export::forms::search::Measured;

pub(crate) struct Head<'a> {
    pub phi: Radial<'a>,
    pub name: &'a str,
    pub tolerance: f64,
    pub form: Form,
    pub precision: Precision,
    pub quantity: Quantity,
    pub shaping: Shaping,
}

impl Head<'_> {
    /// The constants that the file defines, by the ending of their names.
    pub fn constants(&self) -> [(&'static str, String); 3] {
        let values = self.phi.eigenvalues();
        [("c", self.phi.bandlimit()), ("chi", values.chi()), ("alpha_abs", values.alpha_abs())]
            .map(|(name, value)| (name, Precision::F64.digits(value)))
    }

    /// Whether the name has a capital letter. Its constants in capitals are then also those of the name in lower case.
    pub fn has_capitals(&self) -> bool {
        self.name.contains(|letter: char| letter.is_ascii_uppercase())
    }

    /// The weight as a factor, with a space after it. It is empty if there is none.
    fn weight_factor(&self) -> String {
        match self.phi.weight() {
            0.0 => String::new(),
            weight => format!("(1 - r^2)^{weight} "),
        }
    }

    pub fn normalisation(&self) -> String {
        format!(
            "The integral of Phi(r)^2 {}r^(D-1) over [0, 1] is 1, Phi is positive just off the origin, and Phi(-r) = (-1)^N Phi(r).",
            self.weight_factor()
        )
    }

    pub fn function(&self) -> String {
        let taper = if self.shaping.tapered { self.weight_factor() } else { String::new() };
        let divisor = if self.shaping.unit_at_origin { " / Phi(0)" } else { "" };
        let quantity = match self.quantity {
            Quantity::Value => format!("{taper}Phi(r){divisor}"),
            Quantity::Derivative if taper.is_empty() => format!("the derivative Phi'(r){divisor}"),
            Quantity::Derivative => format!("the derivative of {taper}Phi(r){divisor}"),
            Quantity::Integral => "the integral of Phi(s) |s|^(D-1) from 0 to r".into(),
        };
        let weight = match self.weight_factor().trim_end() {
            "" => String::new(),
            factor => format!(", with the weight {factor}"),
        };
        let at = match self.form {
            Form::Stencil(width) => {
                format!(" at r = -1 + 2 (j + t) / {width}, for j from 0 to {}", width - 1)
            }
            _ => String::new(),
        };
        let phi = self.phi;
        format!(
            "{} gives {quantity}{at}, where Phi is the radial generalized prolate spheroidal function of \
             D={}, c={:?}, N={}, n={}{weight}.",
            self.name,
            phi.dimension(),
            phi.bandlimit(),
            phi.order(),
            phi.index()
        )
    }

    pub fn outside(&self) -> &'static str {
        match self.form {
            Form::Stencil(_) => {
                "An offset t outside [0, 1] by more than a rounding, or NaN, gives NaN in every weight."
            }
            _ => "A radius more than 4 ulp outside [-1, 1], or NaN, gives NaN.",
        }
    }

    pub fn command(&self, language: Language) -> String {
        let (phi, name) = (self.phi, self.name);
        let table = match phi.provenance() {
            Provenance::Interpolated => " --table TABLE_WITH_ITS_RANGE",
            Provenance::Solved => "",
        };
        let select = format!(
            "-D {} -c {:?} -N {} -n {}",
            phi.dimension(),
            phi.bandlimit(),
            phi.order(),
            phi.index()
        );
        let width = match self.form {
            Form::Stencil(width) => format!(" --width {width}"),
            _ => String::new(),
        };
        let quantity = match self.quantity {
            Quantity::Value => "",
            Quantity::Derivative => " --derivative",
            Quantity::Integral => " --integral",
        };
        let flag = |is_given, flag: String| if is_given { flag } else { String::new() };
        let shaping = [
            flag(phi.weight() > 0.0, format!(" --weight {}", phi.weight())),
            flag(self.shaping.tapered, " --tapered".into()),
            flag(self.shaping.unit_at_origin, " --unit-at-origin".into()),
        ]
        .concat();
        format!(
            "gpsf export{table} {select}{shaping} --tolerance {:e} --form {}{width} --precision {}{quantity} --name {name} -o {name}.{}",
            self.tolerance,
            self.form.name(),
            self.precision.name(),
            language.extension()
        )
    }

    /// The text before the command.
    pub fn paragraphs(&self, Measured { fit, error }: &Measured) -> [String; 4] {
        let (phi, values) = (self.phi, self.phi.eigenvalues());
        let classic = match phi.dimension() {
            1 if phi.weight() == 0.0 => format!(
                " The classic prolate function psi_{}, of unit norm on [-1, 1], is {}Phi / sqrt(2).",
                2 * phi.index() + phi.order(),
                if phi.index() % 2 == 1 { "-" } else { "" }
            ),
            _ => String::new(),
        };
        let underflow = match values.alpha_abs() {
            ..f64::MIN_POSITIVE => {
                format!(" That underflows to 0, from 10^{:.6}.", values.log10_alpha())
            }
            _ => String::new(),
        };
        [
            self.function(),
            format!("Normalisation: {}{classic}", self.normalisation()),
            format!(
                "It is {}, in {}. The measured error is {error:.1e} of the largest value, with or without fused \
                 multiply-adds; the tolerance is {:e}. {}",
                fit.summary,
                self.precision.name(),
                self.tolerance,
                self.outside()
            ),
            format!(
                "The constants are c; chi, the eigenvalue of the differential operator; and |alpha|, that of the \
                 Fourier transform on the ball.{underflow} To remake this file:"
            ),
        ]
    }
}
