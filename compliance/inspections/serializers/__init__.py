from compliance.inspections.serializers.cases import CaseSerializer
from compliance.inspections.serializers.farms import ForceMajeureSerializer
from compliance.inspections.serializers.visits import VisitSerializer

__all__ = ["CaseSerializer", "ForceMajeureSerializer", "VisitSerializer"]
