//! Settings that are defined once.
//!
//! [`settings!`](crate::settings!) declares a struct whose fields are settings. A field's name, type, default and doc comment
//! give its flag, its Python keyword and its control on the page. Each front end only collects [`Given`] values.

mod scalars;

pub use scalars::{Operand, Scalar, refusal};

use crate::error::invalid;
use crate::value::Value;
use crate::{Field, Result};

/// What a front end needs to know of one setting.
#[derive(Clone, Copy, Debug)]
pub struct Definition {
    /// In lower case, with underscores.
    pub name: &'static str,
    /// What stands for the value in help. For a switch with three states, the name of the flag that turns it off.
    pub placeholder: &'static str,
    /// The doc comment, in the markup of a [`Message`](crate::Message).
    pub help: &'static str,
    /// The title of its group, or nothing for a command's own.
    pub heading: &'static str,
    pub domain: Domain,
}

/// The values that a setting takes. Any of them may also be typed as text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Domain {
    Switch,
    Integer,
    Float,
    Text,
    Choice(&'static [&'static str]),
    /// Texts, from a flag that may be repeated.
    Repeated,
    /// A field, a polynomial, a list, or anything else that a program may hold in several ways.
    Compound,
}

/// The values that a user gave, by name.
#[derive(Clone, Debug, Default)]
pub struct Given {
    pub values: Vec<(&'static str, Value)>,
    /// A field that is already made, in place of the settings `field` and `modulus`.
    pub field: Option<Field>,
}

impl Given {
    pub fn get(&self, name: &str) -> Option<&Value> {
        self.values.iter().find(|entry| entry.0 == name).map(|entry| &entry.1)
    }

    /// Whether a setting was given, and not merely turned off.
    pub fn has(&self, name: &str) -> bool {
        self.get(name).is_some_and(|value| !matches!(value, Value::Bool(false)))
    }

    /// Each conflict is a setting, and those that exclude it.
    pub fn ensure_no_conflict(&self, conflicts: &[(&str, &[&str])]) -> Result<()> {
        for (name, others) in conflicts.iter().filter(|conflict| self.has(conflict.0)) {
            if let Some(other) = others.iter().find(|other| self.has(other)) {
                return Err(invalid!("`{name}` cannot be used with `{other}`"));
            }
        }
        Ok(())
    }
}

/// The type of a field in [`settings!`](crate::settings!): one setting, or a group of them.
pub trait Settings: Sized {
    /// Adds the definitions. `own` is that of the field, but for its domain.
    fn define(own: Definition, all: &mut Vec<Definition>);

    /// Takes whatever was given for the field of this name.
    fn take(&mut self, name: &'static str, given: &mut Given) -> Result<()>;

    /// Adds the values that would turn `default` into this.
    fn give(&self, default: &Self, name: &'static str, values: &mut Vec<(&'static str, Value)>);
}

/// Declares a struct of settings, with its `Default` and its [`Settings`].
///
/// After a field's type may come `[placeholder]`, `as "name"` and `= default`. For a field that is itself such a struct, the
/// placeholder is the heading of its group. Fields that are no settings follow in `+ { ... }`.
#[macro_export]
macro_rules! settings {
    (
        $(#[$meta:meta])*
        pub struct $name:ident {
            $($(#[doc = $doc:literal])* pub $field:ident: $type:ty $([$placeholder:literal])? $(as $alias:literal)? $(= $default:expr)?,)*
        }
        $(+ { $($(#[$other_meta:meta])* pub $other:ident: $other_type:ty,)* })?
    ) => {
        $(#[$meta])*
        #[derive(Clone, Debug)]
        pub struct $name {
            $($(#[doc = $doc])* pub $field: $type,)*
            $($($(#[$other_meta])* pub $other: $other_type,)*)?
        }

        impl Default for $name {
            fn default() -> Self {
                Self {
                    $($field: $crate::first!($($default,)? Default::default()),)*
                    $($($other: Default::default(),)*)?
                }
            }
        }

        impl $name {
            /// The name and the value of each setting that is not at its default.
            pub fn given(&self) -> Vec<(&'static str, $crate::value::Value)> {
                let mut values = Vec::new();
                $crate::settings::Settings::give(self, &Self::default(), "", &mut values);
                values
            }
        }

        impl $crate::settings::Settings for $name {
            fn define(group: $crate::settings::Definition, all: &mut Vec<$crate::settings::Definition>) {
                let heading = if group.placeholder.is_empty() { group.heading } else { group.placeholder };
                $(
                    let own = $crate::settings::Definition {
                        name: $crate::first!($($alias,)? stringify!($field)),
                        placeholder: $crate::first!($($placeholder,)? ""),
                        help: concat!($($doc),*),
                        heading,
                        ..group
                    };
                    <$type as $crate::settings::Settings>::define(own, all);
                )*
            }

            fn take(&mut self, _: &'static str, given: &mut $crate::settings::Given) -> $crate::Result<()> {
                $($crate::settings::Settings::take(&mut self.$field, $crate::first!($($alias,)? stringify!($field)), given)?;)*
                Ok(())
            }

            fn give(&self, default: &Self, _: &'static str, values: &mut Vec<(&'static str, $crate::value::Value)>) {
                $($crate::settings::Settings::give(&self.$field, &default.$field, $crate::first!($($alias,)? stringify!($field)), values);)*
            }
        }
    };
}

/// The first of its arguments, so that [`settings!`](crate::settings!) can have defaults.
#[macro_export]
macro_rules! first {
    ($first:expr $(, $rest:expr)*) => {
        $first
    };
}

/// The settings of a struct. Where two fields read one setting, the first defines it.
pub fn definitions<T: Settings>() -> Vec<Definition> {
    let mut all = Vec::new();
    T::define(Definition { name: "", placeholder: "", help: "", heading: "", domain: Domain::Compound }, &mut all);
    let is_first = |&(place, own): &(usize, &Definition)| all[..place].iter().all(|other| other.name != own.name);
    all.iter().enumerate().filter(is_first).map(|(_, own)| *own).collect()
}

/// The struct with these values, and otherwise its defaults.
pub fn from_given<T: Settings + Default>(given: &mut Given) -> Result<T> {
    let mut settings = T::default();
    settings.take("", given)?;
    Ok(settings)
}

fn scalar<T: Scalar>(name: &str, value: &Value) -> Result<T> {
    match value {
        Value::Text(text) => T::parse(text),
        Value::List(values) if T::DOMAIN == Domain::Text && values.len() == 1 => return scalar(name, &values[0]),
        value => T::from_value(value),
    }
    .map_err(|error| error.at(format_args!("`{name}`")))
}

impl<T: Scalar + PartialEq> Settings for T {
    fn define(own: Definition, all: &mut Vec<Definition>) {
        all.push(Definition { domain: T::DOMAIN, ..own });
    }

    fn take(&mut self, name: &'static str, given: &mut Given) -> Result<()> {
        given.get(name).map_or(Ok(()), |value| scalar(name, value).map(|value| *self = value))
    }

    fn give(&self, default: &Self, name: &'static str, values: &mut Vec<(&'static str, Value)>) {
        values.extend((self != default).then(|| (name, self.to_value())));
    }
}

impl<T: Scalar> Settings for Option<T> {
    fn define(own: Definition, all: &mut Vec<Definition>) {
        all.push(Definition { domain: T::DOMAIN, ..own });
    }

    fn take(&mut self, name: &'static str, given: &mut Given) -> Result<()> {
        given.get(name).map(|value| scalar(name, value)).transpose().map(|value| *self = value)
    }

    fn give(&self, _: &Self, name: &'static str, values: &mut Vec<(&'static str, Value)>) {
        values.extend(self.as_ref().map(|value| (name, value.to_value())));
    }
}

/// A list, which is typed with commas. Texts may hold commas, so their flag is repeated instead.
impl<T: Scalar> Settings for Vec<T> {
    fn define(own: Definition, all: &mut Vec<Definition>) {
        all.push(Definition {
            domain: if T::DOMAIN == Domain::Text { Domain::Repeated } else { Domain::Compound },
            ..own
        });
    }

    fn take(&mut self, name: &'static str, given: &mut Given) -> Result<()> {
        let items = match given.get(name) {
            None => return Ok(()),
            Some(Value::List(items)) => items.clone(),
            Some(Value::Text(text)) if T::DOMAIN != Domain::Text => {
                text.split(',').map(|item| item.trim().into()).collect()
            }
            Some(item) => vec![item.clone()],
        };
        *self = items.iter().map(|item| scalar(name, item)).collect::<Result<_>>()?;
        // A later field of the same name takes one value only.
        given.values.retain(|entry| entry.0 != name || items.len() == 1);
        Ok(())
    }

    fn give(&self, _: &Self, name: &'static str, values: &mut Vec<(&'static str, Value)>) {
        values.extend((!self.is_empty()).then(|| (name, self.iter().map(T::to_value).collect())));
    }
}

/// A field is two settings: its size, and its `modulus`.
impl Settings for Option<Field> {
    fn define(own: Definition, all: &mut Vec<Definition>) {
        let help = "The polynomial of GF(p^m), as x^8+x^4+x^3+x+1 or 0x11b (default: Conway's, up to 2^16 elements)";
        all.extend([own, Definition { name: "modulus", placeholder: "POLY", help, ..own }]);
    }

    fn take(&mut self, name: &'static str, given: &mut Given) -> Result<()> {
        let text = |name| given.get(name).map(|value| scalar::<String>(name, value)).transpose();
        if given.field.is_none() {
            given.field = Field::from_settings(text(name)?.as_deref(), text("modulus")?.as_deref())?;
        }
        self.clone_from(&given.field);
        Ok(())
    }

    fn give(&self, _: &Self, name: &'static str, values: &mut Vec<(&'static str, Value)>) {
        values.extend(self.as_ref().map(|field| (name, field.order().map_or("Q".into(), Value::from))));
    }
}
