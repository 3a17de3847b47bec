"""The search for shops with people, tools, ovens or limited waits, and for criteria that reward waiting.

A solution is a list of operations. Each in turn takes the first time at which its job, its machine and its people and
tools are all free.
"""
