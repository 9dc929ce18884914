import re
import subprocess
from io import BytesIO

import pytest
from pypdf import PdfReader

import calc
from tests.support.command import dripcheck, json_file
from tests.support.farmer import LOCAL_1, catches
from tests.support.farms import SOUND, block

FAULTY = [630, 0, 540, 200, 490, 900, 260, 180]
LINK = "https://drip.example/s/" + "a" * 32


def sheet(client, test, language="en", **more):
    response = client.post(f"/report.pdf?lang={language}", json={"test": test, **more})
    assert len(response.data) < 150_000
    (page,) = PdfReader(BytesIO(response.data)).pages
    assert (round(page.mediabox.width), round(page.mediabox.height)) == (595, 842)
    return page


def test_the_page_says_what_the_owner_asks(client):
    text = sheet(client, catches(LOCAL_1, farm="North", block="Okra", date="2026-05-04")).extract_text()
    text = " ".join(text.split())
    for words in (
        "North · Okra",
        "4 May 2026",
        "87.6%",
        "0.124",
        "30.2%",
        "37.8",
        "What is wrong",
        "What to do",
    ):
        assert words in text
    assert "14%" in text.partition("What it costs in water")[2].partition("Method")[0]


@pytest.mark.parametrize("language", ["en", "ar"])
@pytest.mark.parametrize(("laterals", "repeats"), [(1, 1), (7, 1), (20, 1), (100, 4)])
def test_long_names_and_many_faults_fit_one_page(client, language, laterals, repeats):
    name = {"en": "W" * 110, "ar": "مزرعة العتبة الحسينية " * 5}[language]
    water = {"tds_mg_l": 7660, "ph": 8.4, "iron_mg_l": 2}
    test = catches(
        *[FAULTY * repeats] * laterals, farm=name, block=name, water=water, emitter={"rated_lph": 50}
    )
    for number, lateral in enumerate(test["laterals"]):
        lateral["name"] = f"{number} {name}"
    assert "Rawwash" in sheet(client, test, language, link=LINK).extract_text()


def test_markup_in_a_name_stays_text_in_the_page_and_its_file_name(client):
    test = catches(LOCAL_1, farm='<b>"A"</b>\r\n../x')
    assert '<b>"A"</b>' in sheet(client, test).extract_text()
    disposition = client.post("/report.pdf", json={"test": test}).headers["Content-Disposition"]
    assert disposition == "attachment; filename=DripCheck-b-A-b-x.pdf"


def test_a_test_that_cannot_be_graded_gets_no_page(client):
    response = client.post(
        "/report.pdf", json={"test": catches([1, 2])}, headers={"Accept": "application/json"}
    )
    assert response.status_code == 422
    assert "at least 4" in response.json["errors"][0]["message"]


def test_a_hazard_in_the_water_reaches_the_page_with_its_cure(client):
    def words(**water):
        return " ".join(sheet(client, catches(FAULTY, FAULTY, water=water)).extract_text().split())

    salty = words(tds_mg_l=7660)
    assert "Risk of salt damage to the crop: severe" in salty.replace(" .", ".")
    assert "Wash the salt out" in salty
    assert "Risk of" not in words(tds_mg_l=100)


def test_a_name_in_hindi_is_drawn_from_the_system_s_fonts(client):
    test = catches(LOCAL_1, farm="किसान खेत")
    assert "Missing-Letters" not in client.post("/report.pdf", json={"test": test}).headers
    page = sheet(client, test)
    assert any(
        "Devanagari" in font.get_object()["/BaseFont"] for font in page["/Resources"]["/Font"].values()
    )
    assert "boxes" not in page.extract_text()


def test_a_letter_that_no_font_has_is_warned_of(client, tmp_path):
    # Unicode has assigned nothing to this point.
    test = catches(LOCAL_1, farm="North \U00050000")
    assert client.post("/report.pdf", json={"test": test}).headers["Missing-Letters"] == "1"
    done = dripcheck("evaluate", json_file(tmp_path, test), "--pdf", tmp_path / "page.pdf")
    assert (done.exit_code, "U+50000" in done.stderr) == (0, True)
    # pypdf cannot read a font that has boxes.
    text = subprocess.check_output(["pdftotext", tmp_path / "page.pdf", "-"], text=True)
    assert "show as boxes" in " ".join(text.split())


def test_each_action_has_its_own_gain_and_no_other_gain_is_quoted(client):
    test = block("Okra", [4.3, 3.9, 1.6, 3.35, 3.2, 3.1, 3.05, 3.05], layout={"emitter_count": 200})
    result = calc.evaluate(calc.FieldTest.model_validate(test))
    gains = {fix.action: [f"{fix.eu:.0f}"] for fix in result.what_if if "evenness" in fix.helps}
    text = " ".join(sheet(client, test).extract_text().split())
    _before, *actions = re.split(r"(?<=[a-z.] )[123]\. (?=[A-Z])", text)
    quoted = [re.findall(r"\(EU\) should go from \d+ to about (\d+)", action) for action in actions]
    assert quoted == [gains.get(action.code, []) for action in result.actions[:3]]
    assert any(quoted) and text.count("(EU) should go") == sum(map(len, quoted))


def test_the_page_gives_the_rating_and_the_run_time(client):
    facts = {"layout": {"spacing_m": 0.5, "lateral_spacing_m": 2}, "crop": {"need_mm_day": 8}}
    text = " ".join(sheet(client, block("Okra", SOUND, **facts)).extract_text().split())
    assert "the rated 4.00" in text and "Water for 2 h 2 min a day" in text


@pytest.mark.parametrize(("low_ml", "doubted"), [([250], True), ([0], False), ([250, 300], False)])
def test_a_lone_weak_reading_is_to_be_caught_again(client, low_ml, doubted):
    volumes_ml = [600, 610, *low_ml, 590, 605, 595, 600, 590]
    text = " ".join(sheet(client, catches(volumes_ml)).extract_text().split())
    assert "of the" in text.partition("What is wrong")[2].partition("What to do")[0]
    assert ("measure that emitter again" in text) == doubted
