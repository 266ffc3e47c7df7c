"""Sites, head counts and zones from other people's files.

`readers` turns any format into tables of text. `preview` guesses what the columns mean, applies the
user's `choices`, and gives the changed scenario with everything that was skipped or looks wrong.
"""
