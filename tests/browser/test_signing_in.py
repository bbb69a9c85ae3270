"""Signing in through a real identity provider and with a code, at first and over a page."""

import uuid

from playwright.sync_api import expect

from app.web.context import SESSION_COOKIE
from tests.app.codes import code
from tests.app.site import PASSWORD
from tests.browser.inspection import faults_of
from tests.browser.steps import join, press


def at_provider(page, subject):
    page.get_by_placeholder("sub").fill(subject)
    press(page, "Authorize")


def lose_the_sign_in_over_a_form(hospital, page):
    page.goto(f"{hospital.address}/wards")
    page.get_by_label("Name of the ward").fill("Oak ward")
    page.context.clear_cookies(name=SESSION_COOKIE)
    press(page, "Create ward")
    return page.get_by_role("dialog")


def test_through_the_provider(hospital, new_page):
    page, subject = new_page(phone=True), f"{uuid.uuid4().hex[:6]}@example.org"
    page.goto(hospital.invitation())
    press(page, "Join with your hospital sign-in")
    at_provider(page, subject)
    press(page, "Sign out")
    press(page, "Use your hospital sign-in")
    at_provider(page, subject)
    for button in ("Account", "New token"):
        press(page, button)
    assert faults_of(page) == []
    press(page, "First confirm that it is you")
    at_provider(page, subject)
    expect(page.get_by_label("What it is for")).to_be_visible()

    dialog = lose_the_sign_in_over_a_form(hospital, page)
    with page.context.expect_page() as tab:
        dialog.get_by_role("link", name="in a new tab").click()
    at_provider(tab.value, subject)
    expect(page.get_by_role("heading", name="Oak ward")).to_be_visible()


def test_with_a_code(hospital, new_page):
    page = new_page(phone=True)
    email = join(page, hospital.invitation(), "Mary Grant")
    for button in ("Account", "Set it up"):
        press(page, button)
    page.get_by_label("Your password").fill(PASSWORD)
    press(page, "Set it up")
    key = page.get_by_label("Key", exact=True).input_value()
    assert faults_of(page) == []
    page.get_by_label("The code that").fill(code(key))
    press(page, "Turn it on")
    spare = page.locator("code").first.inner_text()
    assert faults_of(page) == []
    press(page, "Sign out")

    def give(form, offered):
        form.get_by_label("E-mail address").fill(email)
        form.get_by_label("Password").fill(PASSWORD)
        form.get_by_role("button", name="Sign in").click()
        form.get_by_label("Code", exact=True).fill(offered)
        page.keyboard.press("Enter")  # A tap so soon after the last would count as a double one.

    give(page, code(key, 1))
    page.get_by_role("button", name="Sign out").wait_for()
    give(lose_the_sign_in_over_a_form(hospital, page), spare)
    expect(page.get_by_role("heading", name="Oak ward")).to_be_visible()
