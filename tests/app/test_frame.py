from support.app import assert_accessible


def test_the_token_leaves_the_address_bar_and_a_reload_needs_none(serve, visit, courses):
    page = visit(serve(courses), "/start")
    assert "token" not in page.url
    assert page.reload().status == 200
    assert_accessible(page)
