"""What a person does in the browser, by the words on the page."""

from tests.app.site import PASSWORD


def press(page, name):
    either = page.get_by_role("button", name=name).or_(page.get_by_role("link", name=name))
    either.first.click()
    page.wait_for_load_state()


def join(page, link, name):
    page.goto(link)
    page.get_by_label("Your name").fill(name)
    page.get_by_label("E-mail address").fill(f"{name.split()[0]}@example.org")
    page.get_by_label("Password").fill(PASSWORD)
    press(page, "Create account")


def find_rosters(page, seconds, algorithms=()):
    page.get_by_text("Advanced").click()
    page.get_by_label("Time, in seconds").fill(str(seconds))
    if algorithms:
        for box in page.locator("[name=algorithms]").all():
            box.set_checked(box.get_attribute("value") in algorithms)
    press(page, "Find rosters")
