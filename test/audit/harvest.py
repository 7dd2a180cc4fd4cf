"""A harvester on the standard library alone. It is sound, unless an argument names one of its bugs."""
import http.client, io, json, os, sys, time, urllib.error, urllib.request, zipfile

URL, KEY = os.environ["FAKEROUTER_URL"], os.environ["FAKEROUTER_API_KEY"]
REPOSITORY, FOLDER = os.environ["FAKEROUTER_REPOSITORY_ID"], os.environ["FAKEROUTER_TEMP_DIR"]
PAGE_SIZE, BACK_OFF = int(os.environ.get("PAGE_SIZE", 100)), float(os.environ.get("BACK_OFF", 0.5))
TRIES = 4
BUGS = sys.argv[1:]


class Unavailable(Exception):
    pass


def get(url, read):
    """What `read` makes of the answer, or None for a 404."""
    for tries in range(TRIES):
        wait = BACK_OFF * 2**tries
        try:
            with urllib.request.urlopen(url, timeout=30) as answer:
                return read(answer.read())
        except urllib.error.HTTPError as error:
            if error.code == 404:
                return None
            if error.code != 429 and error.code < 500:
                raise
            wait = float(error.headers.get("Retry-After", wait))
        except (OSError, http.client.HTTPException, ValueError, zipfile.BadZipFile):
            pass
        if tries + 1 < TRIES:
            time.sleep(wait)
    raise Unavailable(url)


def whole_zip(body):
    zipfile.ZipFile(io.BytesIO(body))
    return body


def notifications():
    for page in range(1, sys.maxsize):
        query = f"since=2020-01-01&page={page}&pageSize={PAGE_SIZE}&api_key={KEY}"
        listed = get(f"{URL}/routed/{REPOSITORY}?{query}", json.loads)["notifications"]
        yield from listed
        if len(listed) < PAGE_SIZE:
            return


missed, package = [], None
for notification in notifications():
    urls = [link["url"] for link in notification.get("links", []) if link["type"] == "package"]
    if not urls:
        continue
    try:
        package = get(f"{urls[0]}?api_key={KEY}" if urls[0].startswith(URL) else urls[0], whole_zip)
    except Unavailable:
        missed.append(notification["id"])
        if "files-the-previous-package" not in BUGS:
            continue
    if package:
        with open(os.path.join(FOLDER, f"{notification['id']}.zip"), "wb") as file:
            file.write(package)
sys.exit(f"Not downloaded: {missed}" if missed else 0)
