# Reads the .env in each numbered folder with python-dotenv or python-decouple. See real.mjs for the arguments.
import json
import logging
import os
import sys

from decouple import RepositoryEnv
from dotenv import dotenv_values, load_dotenv

logging.disable()
os.environ.pop("LC_CTYPE", None)
initial = dict(os.environ)
for index in range(int(sys.argv[2])):
    path = f"{index}/.env"
    os.environ.clear()
    os.environ.update(initial)
    if sys.argv[1] == "decouple":
        print(json.dumps({**RepositoryEnv(path).data, **initial}))
        continue
    if initial:
        try:
            load_dotenv(path)
        except (OSError, ValueError):
            print("null")
            continue
    print(json.dumps({**dotenv_values(path), **os.environ}))
