//! Models as a Python package: a module for each, over the fixed code in `support/python/`.

mod client;
mod decode;
mod encode;
mod messages;
mod module;
mod naming;
mod source;
mod tables;

use minijinja::{Environment, Value, context};

use super::{BANNER, File, Job};
use crate::Error;

macro_rules! support {
    ($($name:literal)*) => {
        [$(($name, include_str!(concat!("../../../support/python/_support/", $name, ".py")))),*]
    };
}

const SUPPORT: &[(&str, &str)] = &support! {
    "__init__" "checksums" "client" "codecs" "errors" "exchange" "fields" "inbox" "layouts" "link"
    "messages" "port" "protocol" "reader" "session" "stream" "text"
};

pub fn files(job: &Job) -> Result<Vec<File>, Error> {
    let model = |model: &crate::model::Model| context!(module => model.name, client => naming::client(model));
    let facts = context! {
        version => env!("CARGO_PKG_VERSION"),
        license => job.in_tree.then_some(env!("CARGO_PKG_LICENSE")),
        models => job.models.iter().map(model).collect::<Vec<_>>(),
        errors => naming::errors(),
        public => naming::package_names(),
    };
    let file = |path: &str, text: &str| File::new(path, format!("# {BANNER}\n{text}"));
    let mut files = vec![
        file(
            "pyproject.toml",
            &render(
                include_str!("../../../support/python/templates/pyproject.toml.jinja"),
                &facts,
            )?,
        ),
        file(
            "lcdwire/__init__.py",
            &render(include_str!("../../../support/python/templates/package.py.jinja"), &facts)?,
        ),
        file("lcdwire/py.typed", ""),
    ];
    for (name, text) in SUPPORT {
        files.push(file(&format!("lcdwire/_support/{name}.py"), text));
    }
    for model in &job.models {
        files.push(file(&format!("lcdwire/{}.py", model.name), &module::text(model)));
    }
    Ok(files)
}

fn render(template: &str, facts: &Value) -> Result<String, Error> {
    let text = Environment::new().render_str(template, facts);
    text.map(|text| text + "\n")
        .map_err(|error| Error::Unavailable(format!("cannot write the Python package: {error}")))
}
