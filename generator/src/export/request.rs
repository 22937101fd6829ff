//! What is to be exported.

use std::io::Write;
use std::path::Path;

use gpsf_runtime::Radial;
use gpsf_runtime::internal::{CurveKind, CurveSampler, Root, Shaping};

use crate::disk::staged::Staged;
use crate::error::Error;
use crate::export::choices::{Form, Language, Precision, Quantity};
use crate::export::forms::search::search;
use crate::export::head::Head;
use crate::export::languages;

/// One function as constants and a short evaluator, as `gpsf export` writes it.
///
/// The error is below the tolerance times the largest value. With a weight and no taper, that also holds once the function
/// and its error are multiplied by `(1 − r²)^(μ/2)`. It is measured on the arithmetic as it is written, with and
/// without fused multiply-adds. The file's head says what it defines.
pub struct Export<'a>(Head<'a>);

impl<'a> Export<'a> {
    /// The values of `phi`, piecewise in f64, as a function called `name`.
    pub fn new(phi: Radial<'a>, name: &'a str, tolerance: f64) -> Self {
        let (form, precision, quantity, shaping) = Default::default();
        Self(Head { phi, name, tolerance, form, precision, quantity, shaping })
    }

    /// Takes another form.
    #[must_use]
    pub fn form(self, form: Form) -> Self {
        Self(Head { form, ..self.0 })
    }

    /// Takes another precision.
    #[must_use]
    pub fn precision(self, precision: Precision) -> Self {
        Self(Head { precision, ..self.0 })
    }

    /// Takes the derivative or the integral.
    #[must_use]
    pub fn quantity(self, quantity: Quantity) -> Self {
        Self(Head { quantity, ..self.0 })
    }

    /// Takes the tapered function `(1 − r²)^μ Φ` in place of `Φ`, as `Profile::tapered` does.
    #[must_use]
    pub fn tapered(self) -> Self {
        Self(Head { shaping: Shaping { tapered: true, ..self.0.shaping }, ..self.0 })
    }

    /// Divides the function by `Φ(0)`, as `Profile::unit_at_origin` does.
    #[must_use]
    pub fn unit_at_origin(self) -> Self {
        Self(Head { shaping: Shaping { unit_at_origin: true, ..self.0.shaping }, ..self.0 })
    }

    /// The text of the file.
    ///
    /// It fails if the name is no identifier that the language leaves free, or if the form cannot reach the tolerance.
    /// The error then names one that it can.
    pub fn source(&self, language: Language) -> Result<String, Error> {
        let Head { phi, name, tolerance, form, precision, quantity, shaping } = self.0;
        language.check_name(name)?;
        if !(tolerance > 0.0 && tolerance.is_finite()) {
            return Err(Error::Invalid(format!(
                "the tolerance is {tolerance:?}, and must be a positive number"
            )));
        }

        let mut buffer = vec![0.0; phi.coefficients().end_index()];
        let integral;
        let kind = match quantity {
            Quantity::Value => CurveKind::Value,
            Quantity::Derivative => CurveKind::Derivative,
            Quantity::Integral if shaping != Shaping::default() => {
                return Err(Error::Invalid(
                    "an integral cannot be tapered, or scaled to 1 at the origin".into(),
                ));
            }
            Quantity::Integral => {
                integral = phi.integral(&mut buffer).map_err(Error::failed)?;
                CurveKind::Integral(&integral)
            }
        };
        let invalid = |error: gpsf_runtime::Error| Error::Invalid(error.to_string());
        let profile = shaping.of(phi).map_err(invalid)?;
        let sampler = CurveSampler::new(profile, (form == Form::Piecewise).then_some(tolerance));
        let search = |curve| match precision {
            Precision::F64 => search::<f64>(&curve, form, tolerance),
            Precision::F32 => search::<f32>(&curve, form, tolerance),
        };
        // A program that reads JSON may know only plain polynomials. So it gets those wherever they reach the tolerance.
        let (curve, mut plain) = (sampler.curve(kind), sampler.curve(kind));
        plain.root = Root::Absent;
        let measured = if language == Language::Json
            && curve.root != Root::Absent
            && matches!(form, Form::Stencil(_))
        {
            search(plain).or_else(|_| search(curve))?
        } else {
            search(curve)?
        };
        Ok(languages::print(language, &self.0, &measured))
    }

    /// Writes the file, in the [language of its extension](Language::of). An old one is replaced only on success.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        let source = self.source(Language::of(path)?)?;
        let staged = Staged::new(path).map_err(Error::io(path))?;
        staged
            .file()
            .write_all(source.as_bytes())
            .and_then(|()| staged.commit())
            .map_err(Error::io(path))
    }
}

impl std::fmt::Debug for Export<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Export")
            .field("phi", &self.0.phi)
            .field("name", &self.0.name)
            .finish_non_exhaustive()
    }
}
