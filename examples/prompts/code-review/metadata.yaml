owner: developer-tools
