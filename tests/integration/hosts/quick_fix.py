"""Does what an editor would: opens a file, waits for Dafny's error, and takes Cinch's quick fix.

It prints the title of the fix, and the text that the fix puts in.
"""
import json
import pathlib
import subprocess
import sys

path = pathlib.Path(sys.argv[1]).resolve()
plugin = subprocess.check_output(["cinch", "dafny-plugin"], text=True).strip()
server = subprocess.Popen(["dafny", "server", "--plugin", plugin],
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE)


def send(**message):
    body = json.dumps({"jsonrpc": "2.0", **message}).encode()
    server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
    server.stdin.flush()


def receive(wanted):
    while True:
        headers = dict(line.strip().split(b": ") for line in iter(server.stdout.readline, b"\r\n"))
        message = json.loads(server.stdout.read(int(headers[b"Content-Length"])))
        if "method" in message and "id" in message:
            send(id=message["id"], result=None)
        elif wanted(message):
            return message


def errors_in(message):
    return [found for found in message["params"]["diagnostics"] if found["severity"] == 1]


def ask(method, params):
    send(id=method, method=method, params=params)
    return receive(lambda message: message.get("id") == method)["result"]


try:
    actions = {"dataSupport": True, "resolveSupport": {"properties": ["edit"]}}
    ask("initialize", {"rootUri": path.parent.as_uri(),
                       "capabilities": {"textDocument": {"codeAction": actions}}})
    send(method="initialized", params={})
    document = {"uri": path.as_uri(), "languageId": "dafny", "version": 1}
    send(method="textDocument/didOpen",
         params={"textDocument": {**document, "text": path.read_text()}})
    errors = receive(lambda message: message.get("method") == "textDocument/publishDiagnostics"
                     and errors_in(message))
    errors = errors_in(errors)
    offers = ask("textDocument/codeAction", {"textDocument": document, "range": errors[0]["range"],
                                             "context": {"diagnostics": errors}})
    offer = next(offer for offer in offers if "Cinch" in offer["title"])
    print(offer["title"])
    for change in ask("codeAction/resolve", offer)["edit"]["documentChanges"]:
        print(*(edit["newText"] for edit in change["edits"]))
finally:
    server.kill()
