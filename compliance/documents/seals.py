from io import BytesIO

import segno

from compliance.documents import Seal


def seal_for(url: str, caption: str) -> Seal:
    svg = BytesIO()
    segno.make_qr(url, error="m").save(svg, kind="svg", xmldecl=False, omitsize=True, border=2, light="#fff")
    return Seal(svg.getvalue().decode(), url, caption)
