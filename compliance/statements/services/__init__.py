from compliance.statements.services.accepting import accept, answer_request, ask_to_reopen
from compliance.statements.services.animals import declare_animals
from compliance.statements.services.issuing import has_ended, issue, what_supersedes

__all__ = ["accept", "answer_request", "ask_to_reopen", "declare_animals", "has_ended", "issue", "what_supersedes"]
