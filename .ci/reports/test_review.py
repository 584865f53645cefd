"""Marks a class by hand in Chromium, as a TA does."""

import csv
import re
import shutil
import zipfile
from collections.abc import Iterator
from pathlib import Path

import pytest
from conftest import CLOSING_TAGS, MARKUP
from course import ROOT, RUBRIC, SAMPLES, Course, press, settle
from playwright.sync_api import Browser, BrowserContext, Page, expect

GRADE = ["download", "-a", "hw", "--gradebook", "export.csv"]
HOSTILE = CLOSING_TAGS + MARKUP.replace("`", "")


def sample(name: str) -> str:
    return (SAMPLES / name / "src/lib.rs").read_text()


@pytest.fixture(scope="session")
def graded(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """A Canvas class: one right, two with one fault, one that does not compile, one ambiguous."""
    course = Course(tmp_path_factory.mktemp("course"))
    course.write("download/student01_101_9001_lib.rs", sample("student01") + f"// {HOSTILE}\n")
    course.write("download/student01_101_9002_reflection.txt", HOSTILE)
    for number, ending in enumerate(["code", "short"], 9003):
        golden = (ROOT / f"testdata/cases/visible/gophers.{ending}").read_bytes()
        course.write(f"download/student01_101_{number}_secretmessage.{ending}", golden)
    course.write("download/student02_102_9005_lib.rs", sample("student06"))
    course.write("download/student03_LATE_103_9006_lib.rs", "// student03\n" + sample("student06"))
    course.write("download/student04_104_9007_lib.rs", sample("student11"))
    with zipfile.ZipFile(course.folder / "download/student05_105_9008_p3.zip", "w") as both:
        both.writestr("one/lib.rs", sample("student07").replace("mod trie;", ""))
        both.writestr("two/lib.rs", sample("student01"))
    rows = [f"Student 0{n},10{n},student0{n},A,\n" for n in range(1, 6)]
    head = "Student,ID,SIS Login ID,Section,Huffman (5)\nPoints Possible,,,,125\n"
    course.write("export.csv", head + "".join(rows))
    course.run(*GRADE)
    return course.folder


@pytest.fixture
def course(graded: Path, tmp_path: Path) -> Course:
    shutil.copytree(graded / "download", tmp_path / "download")
    shutil.copy(graded / "export.csv", tmp_path)
    course = Course(tmp_path)
    course.run(*GRADE)
    return course


@pytest.fixture
def window(browser: Browser) -> Iterator[BrowserContext]:
    """Tabs that fail the test if a script errs or a dialog opens."""
    window = browser.new_context(viewport={"width": 1400, "height": 900})
    faults: list[object] = []
    window.on("weberror", lambda error: faults.append(error.error))
    window.on("dialog", lambda dialog: faults.append(dialog.message))
    window.on("console", lambda m: None if "Failed to load" in m.text else faults.append(m.text))
    yield window
    window.close()
    assert not faults


def tab(window: BrowserContext, link: str) -> Page:
    page = window.new_page()
    page.goto(link)
    settle(page)
    return page


def comment(page: Page, text: str) -> None:
    page.keyboard.press("c")
    page.keyboard.type(text)
    page.keyboard.press("Enter")


def column(course: Course, file: str, key: str, name: str) -> dict[str, str]:
    rows = csv.DictReader(course.read(f"grades/{file}").splitlines())
    return {row[key]: row[name] for row in rows if row[key]}


def test_a_class_is_marked_by_keyboard_through_a_crash_and_a_regrade(
    course: Course, window: BrowserContext
) -> None:
    with course.review() as server:
        page = tab(window, server.link)
        expect(page.locator("#panel")).to_contain_text("go go gophers")
        # The broken rule's item, a bonus, and one item that is undone. Then 102's fault.
        for key in ["r", "4", "2", "u", "d", "f", "1"]:
            page.keyboard.press(key)
        comment(page, "Look for a leaf after each bit.")
        press(page, "Escape", "5", "d")
        expect(page.locator("#progress-text")).to_have_text("2 of 5 marked")
        expect(page.locator("#saved")).to_contain_text("Saved")

        server.kill()
        comment(page, "Typed after the crash")
        press(page, "d")
        expect(page.locator("#notices")).to_contain_text("The server has stopped")
        expect(page.locator("#saved")).to_be_empty()
        expect(page.locator("#comment")).to_have_value("Typed after the crash")
        expect(page.locator("#who")).to_contain_text("103")

    course.write("hw/assignment.toml", RUBRIC.replace("points = -2", "points = -2.5"))
    course.run(*GRADE)
    in_gradebook = column(course, "gradebook.csv", "ID", "Huffman (5)")
    assert in_gradebook == {"101": "125", "102": "78.5"}
    assert "no final grade yet" in course.read("grades/feedback/103.txt")

    with course.review() as server:
        page = tab(window, server.link)
        expect(page.locator("#who")).to_contain_text("103")
        press(page, "f", "c", "l", "e", "a", "f", "ArrowDown", "Enter", "d")
        press(page, "o", "s", "Tab", "4", "0", "Tab", *"Typo", "Enter")
        press(page, "n", "t", "x")
        expect(page.locator("#panel")).to_contain_text("Automatic part: 100", timeout=120_000)
        press(page, "d")
        expect(page.locator("#progress-text")).to_have_text("5 of 5 marked")
        server.stop()

    scores = {"101": "125", "102": "78.5", "103": "85", "104": "40", "105": "125"}
    assert column(course, "grades.csv", "id", "score") == scores
    assert column(course, "gradebook.csv", "ID", "Huffman (5)") == scores
    assert "".join(column(course, "grades.csv", "id", "letter").values()) == "ENNUE"
    told = {
        "101": ["-1  Leaves a loop", "| Tree::Leaf { byte } => break *byte,", "+1  Has tests"],
        "102": ["quality: 17.5 / 20 (S)", "Look for a leaf after", "reflection: 1 / 5"],
        "103": ["Look for a leaf after each bit.", "`reflection.txt` was not handed in."],
        "104": ["The score was set to 40.", "Reason: Typo"],
        "105": ["two/lib.rs` was graded"],
    }
    with zipfile.ZipFile(course.folder / "grades/return.zip") as returned:
        for student, sentences in told.items():
            [name] = [name for name in returned.namelist() if f"_{student}_" in name]
            for text in [returned.read(name).decode(), course.read(f"grades/feedback/{student}.txt")]:
                assert [words for words in sentences if words not in text] == []
                assert "has no comment" not in text and "after the crash" not in text
    assert "Look for a leaf after each bit." in course.read("grades/feedback/102.html")


def test_groups_two_tabs_and_a_resubmission(course: Course, window: BrowserContext) -> None:
    with course.review() as server:
        other = tab(window, server.link)
        press(other, "ArrowRight")
        page = tab(window, server.link)
        press(page, "g")
        expect(page.locator("#group-list label").first).to_contain_text("2 students")
        page.locator("#group-comment").fill("The same slip.")
        page.get_by_role("button", name="Give it to 2 students").click()
        expect(other.locator("#source")).to_contain_text("The same slip.")

        other.locator("[data-line='10']").click()
        other.get_by_role("button", name="Names do not say").click()
        expect(other.locator("[data-line='10'] + .note")).to_contain_text("-2 Names")
        press(page, "u")
        expect(other.locator("#source")).not_to_contain_text("The same slip.")
        press(other, "s", "d", "ArrowLeft")
        expect(other.locator("#progress-text")).to_have_text("1 of 5 marked")
        expect(other.locator("#panel")).to_contain_text("✓ 18 / 20 (S)")
        expect(page.locator("#progress-text")).to_have_text("0 of 5 marked")

        course.write("download/student02_102_9005_lib.rs", sample("student06") + "// New.\n")
        course.run(*GRADE)
        expect(other.locator("#notices")).to_contain_text("A regrade has just changed")
        expect(other.locator("#progress-text")).to_have_text("0 of 5 marked")
        press(other, "t")
        expect(other.locator(".line.added").last).to_have_text("+// New.")
        expect(other.locator("#panel .stale").first).to_contain_text("still applies")
        other.locator("#panel .stale").last.get_by_role("button", name="Keep").click()
        expect(other.locator("#progress-text")).to_have_text("1 of 5 marked")
        press(other, "1")
        expect(other.locator("#item-0")).to_have_attribute("aria-pressed", "false")


def test_text_stays_text_names_can_be_hidden_and_a_phone_fits(
    course: Course, window: BrowserContext
) -> None:
    with course.review() as server:
        page = tab(window, server.link)
        page.locator("#comment").fill(HOSTILE)
        press(page, "Enter")
        for place in ["#source", "#panel pre >> nth=1", "#panel .mark"]:
            expect(page.locator(place)).to_contain_text(HOSTILE)
        assert page.locator("[lang=xx]").count() == 0
        expect(page.locator("#source .keyword").first).to_have_text("use")

        press(page, "a")
        page.reload()
        settle(page)
        seen = set()
        for _ in range(5):
            seen.add(page.locator("#who").inner_text())
            assert not re.search(r"student0|\b10[1-5]\b", page.locator("body").inner_text())
            press(page, "ArrowRight")
        assert len(seen) == 5

        page.set_viewport_size({"width": 375, "height": 700})
        assert page.evaluate("document.documentElement.scrollWidth") <= 375
