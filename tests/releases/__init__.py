"""Each backup and list here was made by a release, and must never change. The laboratory and its keys are fictional.

To add this release's, in an empty data folder:

    lims shell -c "from tests.releases.making import make; make()"
"""
