"""The charts of a balance."""

from dashboard.charts.yamazumi import yamazumi
from dashboard.presenter import Gallery

GALLERY = Gallery({"loads": yamazumi})
