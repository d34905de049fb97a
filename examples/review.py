from generated.prompts import get_prompt

review = get_prompt("@acme/code-review")
prompt = review.render("en", {"diff": "+ return total / len(items)", "language": "go"})["prompt"]
print(prompt.splitlines()[0])

# What a model might send back: prose, a fence, a quoted number and a trailing comma.
reply = """Here is my review:
```json
{"verdict": "request-changes", "summary": "It can divide by zero.",
 "issues": [{"line": "1", "severity": "blocker", "message": "items may be empty"},]}
```"""
result = review.parse_output(reply)
if result["success"] is True:
    print(result["data"].issues[0])
    print(result["repairs"])
