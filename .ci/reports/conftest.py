"""Grades the classes that the checks look at, and starts Chromium."""

import json
import os
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pytest
from course import ROOT
from playwright.sync_api import Browser, Page, Playwright, sync_playwright

# Breaks out of each place that a page could put it. It has no slash, so it can name a folder.
MARKUP = "\"'><img lang=xx src=x onerror=alert(1)>`<svg lang=xx>` #?%41&amp;"
CLOSING_TAGS = "]]>--></title></pre></script><script lang=xx>alert(1)</script>"


def grader(*arguments: str | Path) -> str:
    command = [os.environ["GRADER"], *arguments]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def submissions(folder: Path) -> list[dict[str, Any]]:
    return list(json.loads((folder / "results.json").read_bytes())["submissions"])


def with_submissions(graded: Path, new: list[dict[str, Any]], folder: Path) -> Path:
    """Renders the reports of `graded` again, for another list of submissions."""
    results = json.loads((graded / "results.json").read_bytes())
    results["submissions"] = sorted(new, key=lambda submission: submission["id"])
    # Results are read only from a folder that has no history.
    shutil.rmtree(folder / "history", ignore_errors=True)
    (folder / "results.json").write_text(json.dumps(results))
    grader("report", folder, "--out", folder)
    return folder


@pytest.fixture(scope="session", autouse=True)
def own_cache(tmp_path_factory: pytest.TempPathFactory) -> None:
    os.environ["XDG_CACHE_HOME"] = str(tmp_path_factory.mktemp("cache"))


@pytest.fixture(scope="session")
def sample(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """The output folder of the sample class."""
    out = tmp_path_factory.mktemp("sample")
    grader(ROOT / "testdata/submissions", "--out", out)
    return out


@pytest.fixture(scope="session")
def hostile(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """The output folder of a class with markup in its ids, names, files, output and source."""
    text = json.dumps(CLOSING_TAGS + MARKUP)
    shout = f"""fn shout(_: &str) -> ! {{
        let _ = std::io::Write::write_all(&mut std::io::stdout(), b"\\0\\x1b[2J\\xff\\n");
        println!("{{}}", {text});
        panic!("{{}}", {text})
    }}"""
    starter = (ROOT / "starter/rust/src/lib.rs").read_text()
    sources = {
        "crashes": starter.replace("todo!", "shout") + shout,
        "does not compile": starter + f"\ncompile_error!({text});\n",
    }
    handed_in = tmp_path_factory.mktemp("handed-in")
    for name, source in sources.items():
        folder = handed_in / f"{MARKUP} {name}" / MARKUP
        folder.mkdir(parents=True)
        (folder / "lib.rs").write_text(source)

    out = tmp_path_factory.mktemp("hostile")
    grader(handed_in, "--out", out)
    named = [one | {"name": CLOSING_TAGS + MARKUP} for one in submissions(out)]
    assert [one["status"] for one in named] == ["graded", "build-failed"]
    return with_submissions(out, named, out)


@pytest.fixture(scope="session")
def thousand(sample: Path, tmp_path_factory: pytest.TempPathFactory) -> Path:
    """The output folder of the sample class repeated to 1,000 students."""
    models = submissions(sample)
    many = [models[n % len(models)] | {"id": f"student{n:04}"} for n in range(1000)]
    return with_submissions(sample, many, tmp_path_factory.mktemp("thousand"))


def launch(playwright: Playwright) -> Browser:
    offline = [
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
    ]
    path = shutil.which(os.environ.get("CHROMIUM", "chromium"))
    assert path, "install Chromium, or name it in CHROMIUM"
    return playwright.chromium.launch(executable_path=path, args=offline)


@pytest.fixture(scope="session")
def browser() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield launch(playwright)


@pytest.fixture
def page(browser: Browser) -> Iterator[Page]:
    """A tab that fails the test if a page errs, opens a dialog or asks for another resource."""
    page = browser.new_page(offline=True)
    faults: list[object] = []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda message: faults.append(message.text))
    page.on("dialog", lambda dialog: faults.append(dialog.message))
    page.on("request", lambda r: None if r.is_navigation_request() else faults.append(r.url))
    yield page
    page.close()
    assert not faults
