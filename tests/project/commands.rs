//! `offside check` finds and uses a file's project.

use offside_test_support::{Run, Sandbox};

use crate::site::{FOUNDATION, HOME, NOTHING, ROUTES, TEMPLATE, codes, misspelt, site, site_in};

/// Returns `path code` for each diagnostic.
#[track_caller]
fn check(sandbox: &Sandbox, path: &str) -> Vec<String> {
    let found = sandbox.run(&["check", "--format", "json", path]).json();
    let paths = found.as_array().unwrap().iter().map(|it| it["path"].as_str().unwrap());
    paths.zip(codes(&found)).map(|(path, code)| format!("{path} {code}")).collect()
}

#[test]
fn a_template_is_checked_against_its_project_however_it_is_named() {
    let sandbox = site();
    assert_eq!(check(&sandbox, "."), NOTHING);

    let arguments = ["check", "--format", "json", "-", "--stdin-filename", TEMPLATE];
    assert_eq!(codes(&sandbox.run_with_input(&arguments, misspelt()).json()), ["unknown-route"]);

    sandbox.write(TEMPLATE, misspelt());
    for path in [".", "templates", TEMPLATE] {
        assert_eq!(check(&sandbox, path), ["templates/home.hamlet unknown-route"]);
    }
    for (folder, path) in [("templates", "home.hamlet"), ("src", "../templates/home.hamlet")] {
        let mut command = sandbox.command(&["check", "--format", "json", path]);
        command.current_dir(sandbox.path(folder));
        assert_eq!(codes(&Run::of(command, b"").json()), ["unknown-route"]);
    }
}

#[test]
fn fixing_reports_what_remains_in_the_project() {
    let sandbox = site();
    sandbox.write(TEMPLATE, HOME.replace("JarR 1", "JarR 1 2"));
    let run = sandbox.run(&["check", "--fix", "--format", "json", TEMPLATE]);
    assert_eq!(codes(&run.json()), ["wrong-argument-count"]);
}

#[test]
fn a_related_location_has_a_path_like_the_one_that_was_given() {
    let sandbox = site();
    sandbox.write(TEMPLATE, HOME.replace("JarR 1", "JarR"));
    let mut command = sandbox.command(&["check", "home.hamlet"]);
    command.current_dir(sandbox.path("templates"));
    let output = Run::of(command, b"").stdout;
    assert!(output.contains("note: ../config/routes:2:"), "{output}");
}

#[test]
fn outside_a_package_there_is_no_project() {
    let sandbox = site();
    sandbox.write(TEMPLATE, misspelt());
    std::fs::remove_file(sandbox.path("pantry.cabal")).unwrap();
    let run = sandbox.run(&["check", "--log-level", "info", TEMPLATE]);
    assert_eq!(run.status, 0);
    assert!(!run.stderr.contains("indexed"), "{}", run.stderr);
}

#[test]
fn the_packages_of_a_repository_share_one_index() {
    let sandbox = site_in("web/");
    sandbox.write("tools/package.yaml", "");
    sandbox.write("tools/Main.hs", "main = pure ()\n");
    let indexes =
        || sandbox.run(&["check", "--log-level", "info"]).stderr.matches("indexed").count();
    assert_eq!(indexes(), 2);
    sandbox.write("stack.yaml", "");
    assert_eq!(indexes(), 1);
    // A package with a repository of its own is not part of the outer one.
    sandbox.write("tools/.git", "");
    assert_eq!(indexes(), 2);
}

#[test]
fn declared_files_are_checked_whatever_their_names_and_even_if_ignored() {
    let sandbox = site();
    let foundation =
        FOUNDATION.replace("config/routes", "urls/all.txt").replace("messages", "i18n");
    sandbox.write("src/Foundation.hs", foundation);
    sandbox.write(".gitignore", "urls\ni18n\nstatic\n");
    std::fs::remove_dir_all(sandbox.path("config")).unwrap();
    std::fs::rename(sandbox.path("messages"), sandbox.path("i18n")).unwrap();
    sandbox.write("urls/all.txt", ROUTES);
    assert_eq!(check(&sandbox, "."), NOTHING);

    sandbox.write("urls/all.txt", format!("{ROUTES}/nameless\n"));
    for path in [".", "urls", "urls/all.txt"] {
        let found = check(&sandbox, path);
        assert!(matches!(&found[..], [one] if one.starts_with("urls/all.txt ")), "{found:?}");
    }
    sandbox.write("i18n/de.msg", "no colon\n");
    assert!(check(&sandbox, "i18n").iter().any(|it| it.starts_with("i18n/de.msg ")));
    assert_eq!(check(&sandbox, "templates"), NOTHING);
}

#[test]
fn ignored_modules_and_build_output_declare_nothing() {
    let sandbox = site();
    sandbox.write(TEMPLATE, misspelt());
    sandbox.write(".gitignore", "old\n");
    let module = "module Old where\nmkYesodData \"App\" [parseRoutes|\n/jars/#Int JarsR GET\n|]\n";
    for folder in ["old", "dist-newstyle/build", ".stack-work"] {
        sandbox.write(&format!("{folder}/Old.hs"), module);
    }
    assert_eq!(check(&sandbox, TEMPLATE), ["templates/home.hamlet unknown-route"]);
    sandbox.write("src/Old.hs", module);
    assert_eq!(check(&sandbox, TEMPLATE), NOTHING);
}

#[test]
fn an_ignore_file_above_the_repository_does_not_apply() {
    let sandbox = site_in("web/");
    sandbox.write("web/templates/home.hamlet", misspelt());
    sandbox.write("web/.git/HEAD", "");
    sandbox.write(".gitignore", "*\n");
    assert_eq!(check(&sandbox, "web/templates/home.hamlet").len(), 1);
}

#[test]
fn a_settings_file_below_the_root_adds_its_options() {
    let sandbox = site_in("web/");
    sandbox.write("cabal.project", "");
    sandbox.write("web/templates/home.hamlet", misspelt());
    sandbox.write("web/more.txt", "/jars/#Int JarsR GET\n");
    assert_eq!(check(&sandbox, "web/templates").len(), 1);
    sandbox.write("web/offside.toml", "[yesod]\nroutes = [\"more.txt\"]\n");
    assert_eq!(check(&sandbox, "web/templates"), NOTHING);
}

#[test]
fn a_bad_file_costs_only_its_own_facts() {
    let sandbox = site();
    sandbox.write(TEMPLATE, misspelt());
    sandbox.write("offside.toml", "[limits]\nfile-size = 2000\n");
    sandbox.write("src/Huge.hs", "x = 1\n".repeat(1000));
    sandbox.write("src/Latin.hs", b"x = \"br\xf6d\"\n");
    sandbox.write("src/Broken.hs", "module ((( where {- \"\n");
    assert_eq!(check(&sandbox, TEMPLATE), ["templates/home.hamlet unknown-route"]);
}

#[cfg(unix)]
#[test]
fn pipes_and_link_cycles_do_not_hang_and_linked_folders_are_read() {
    use std::os::unix::fs::symlink;

    let sandbox = site_in("web/");
    sandbox.write("web/templates/home.hamlet", misspelt());
    std::fs::rename(sandbox.path("web/src"), sandbox.path("shared")).unwrap();
    symlink("../shared", sandbox.path("web/src")).unwrap();
    symlink("../web", sandbox.path("shared/back")).unwrap();
    symlink("..", sandbox.path("web/static/up")).unwrap();
    symlink("Loop.hs", sandbox.path("web/Loop.hs")).unwrap();
    let mut mkfifo = std::process::Command::new("mkfifo");
    mkfifo.arg(sandbox.path("web/Pipe.hs")).arg(sandbox.path("web/messages/de.msg"));
    assert!(mkfifo.status().unwrap().success());
    assert!(check(&sandbox, "web").contains(&"web/templates/home.hamlet unknown-route".into()));
}
